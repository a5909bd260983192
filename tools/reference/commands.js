// Lays out the built commands, as commander knows them, as Markdown.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { Command } from "commander";
import { escaped } from "./markdown.js";

/** Defaults that depend on the machine, in words. */
const VARYING = { "--jobs": "the number of cores, up to 8" };

function section(command) {
  const help = command.createHelp();
  const item = (term, text) => `- \`${term}\`: ${escaped(text)}`;
  const options = command.options
    .filter((option) => !option.hidden)
    .map((option) => {
      option.defaultValueDescription ??= VARYING[option.long];
      const text = help.optionDescription(option) + (option.mandatory ? " (required)" : "");
      const group = option.helpGroupHeading ?? "";
      return { group, line: item(option.flags, text) };
    });
  const groups = [...new Set(options.map(({ group }) => group))].flatMap((name) => [
    name && `\n${escaped(name)}\n`,
    ...options.filter(({ group }) => group === name).map(({ line }) => line),
  ]);
  let afterword = "";
  command.emit("afterHelp", { command, write: (text) => (afterword += text) });
  const description = command.description();
  return [
    `## ${command.name()}`,
    `\`\`\`sh\n${help.commandUsage(command)}\n\`\`\``,
    `${escaped(description[0].toUpperCase() + description.slice(1))}.`,
    [
      ...command.registeredArguments.map((one) => item(one.name(), help.argumentDescription(one))),
      ...groups.filter(Boolean),
    ].join("\n"),
    afterword.trim() && `\`\`\`text\n${afterword.replace(/^\n+|\s+$/g, "")}\n\`\`\``,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export async function commandsPage() {
  const program = new Command("queuebook");
  for (const file of readdirSync("cli/commands")) {
    const { register } = await import(`../../dist/cli/commands/${basename(file, ".ts")}.js`);
    register(program);
  }
  const commands = program.commands.toSorted((a, b) => a.name().localeCompare(b.name(), "en"));
  const names = commands.map((command) => `[\`${command.name()}\`](#${command.name()})`);
  const preface = `Run these as \`npx queuebook …\`: ${names.join(", ")}. Each has \`--help\`.`;
  return ["# Commands", preface, ...commands.map(section)].join("\n\n");
}
