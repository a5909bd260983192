% The ring of bench/closed.ts, by the queueing package's mean value analysis and its convolution.
pkg load queueing
warning("off", "all");
given = jsondecode(argv(){1});
visits = ones(1, numel(given.means));

for name = {"qncsmva", "qncsconv"}
  runs = struct("seconds", [], "lengths", []);
  for k = 1:numel(given.jobs)
    runs.seconds(k) = Inf;
    for run = 1:2
      tic;
      [~, ~, lengths] = feval(name{1}, given.jobs(k), given.means', visits, given.servers');
      runs.seconds(k) = min(runs.seconds(k), toc);
    end
    runs.lengths(k, :) = lengths;
  end
  answer.(name{1}) = runs;
end
disp(jsonencode(answer));
