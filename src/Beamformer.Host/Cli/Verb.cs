using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Cli;

/// <summary>A command of the program. It reports failure by throwing.</summary>
internal abstract class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    public abstract Task RunAsync(ParseResult parsed, Terminal terminal);

    /// <summary>Checked before the work, which may be a whole measurement.</summary>
    protected static string? PlotPath(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return null;
        }

        Require.That(path.EndsWith(".png", StringComparison.OrdinalIgnoreCase), option.Name, "plots are PNG; end the name with .png.");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        Require.That(Directory.Exists(folder), path, $"there is no folder {folder}; check the path.");
        return path;
    }

    protected static Option<string> ConfigOption() =>
        Text("--config", "FILE", "The array's configuration. By default, the built-in simulated array.");

    protected static Option<bool> SimulateOption() => new("--simulate") { Description = "Put emulated chips behind every link." };

    protected static int? Whole(ParseResult parsed, Option<string> option, int min, int max) =>
        parsed.GetValue(option) is { } text ? Require.InRange(NumberText.ParseWhole(text, option.Name), min, max, option.Name) : null;

    public static double? Number(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? NumberText.Parse(text, option.Name) : null;

    public static T? Named<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } text ? (T)JsonFormat.ParseName(typeof(T), text, option.Name) : null;

    protected static InvalidInputException Missing(Option option, string example) =>
        new(option.Name, $"this is missing; give it, as in {option.Name} {example}.");

    protected static string Required(ParseResult parsed, Option<string> option, string example) =>
        parsed.GetValue(option) ?? throw Missing(option, example);

    protected static Option<bool> JsonOption() => new("--json") { Description = "Print JSON." };

    /// <summary>Values are taken as text and read by the product's own parsers, whose messages name the cure.</summary>
    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    protected T Adding<T>(T option)
        where T : Option
    {
        Options.Add(option);
        return option;
    }
}

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var result = usual.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is Verb verb ? verb.Examples : command.Subcommands.Select(FirstExample);
        parseResult.InvocationConfiguration.Output.WriteLine(
            $"Examples:\n{string.Join('\n', examples.Select(example => $"  beamformer {example}"))}"
        );
        return result;
    }

    private static string FirstExample(Command command) => command is Verb verb ? verb.Examples[0] : FirstExample(command.Subcommands[0]);
}
