% The dense generator of bench/dense.ts, solved by the queueing package.
pkg load queueing
given = jsondecode(argv(){1});
n = given.size;
[j, i] = meshgrid(0:n - 1);
sameBlock = floor(i / given.block) == floor(j / given.block);
flows = sameBlock .* (1 + mod(mod(j - i, given.block), 13)) + given.coupling * (1 + mod(mod(j - i, n), 17));
Q = (1 + mod(i, 7)) .* flows .* (i != j);
Q -= diag(sum(Q, 2));

seconds = Inf;
for run = 1:3
  tic;
  law = ctmc(Q);
  seconds = min(seconds, toc);
end
printf('{"seconds": %.17g, "law": [%s%.17g]}\n', seconds, sprintf("%.17g, ", law(1:end - 1)), law(end));
