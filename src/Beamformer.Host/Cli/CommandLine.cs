using System.CommandLine;
using System.CommandLine.Help;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

/// <summary>Parses the arguments, runs the command, and turns its outcome into an exit code.</summary>
internal static class CommandLine
{
    private const int Fault = 1;
    private const int BadInput = 2;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Steers a geodesic-sphere antenna array. With no command, it serves.")
        {
            new ServeCommand(),
            new InitCommand(),
            new DesignCommand(),
            new AssessCommand(),
            new GeometryCommand(),
            new WeightsCommand(),
            new PatternCommand(),
            new ModesCommand(),
            new InspectCommand(),
            new SteerCommand(),
            new ScanCommand(),
            new SafeCommand(),
            new StatusCommand(),
            new JournalCommand(),
            new ElementsCommand(),
            PresetCommands.Create(),
            NullCommands.Create(),
            StateCommands.Create(),
            Calibrate.CalibrateCommands.Create(),
            InstrumentCommands.Create(),
            new LocateCommand(),
            new CheckCommand(),
            new WalkCommand(),
            new EmulateCommand(),
            new BenchCommand(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        var meansServe =
            arguments is [] || (arguments[0].StartsWith("--", StringComparison.Ordinal) && arguments[0] is not ("--help" or "--version"));
        var parsed = root.Parse(
            meansServe ? ["serve", .. arguments] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            if (parsed.Errors.Count > 0 || MistypedOption(parsed) is not null)
            {
                throw new InvalidInputException("", Explain(parsed));
            }

            if (parsed.Action is null && parsed.CommandResult.Command is Verb verb)
            {
                await verb.RunAsync(parsed, terminal);
                return 0;
            }

            return await parsed.InvokeAsync(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
        }
        catch (Exception error) when (error is InvalidInputException or HardwareFaultException or ServiceFaultException or IOException)
        {
            await terminal.Error.WriteLineAsync($"error: {error.Message}");
            return error is InvalidInputException ? BadInput : Fault;
        }
    }

    /// <summary>The parser takes an option that it does not know for a file's name, where a command has such an argument.</summary>
    private static string? MistypedOption(ParseResult parsed) =>
        parsed.CommandResult.Command is ScanCommand or LocateCommand or InitCommand
            ? parsed
                .CommandResult.Tokens.Select(token => token.Value)
                .FirstOrDefault(value => value.StartsWith("--", StringComparison.Ordinal))
            : null;

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var seeHelp =
            command is RootCommand
                ? "See beamformer --help."
                : $"See beamformer {(command.Parents.Single() is RootCommand ? "" : $"{command.Parents.Single().Name} ")}{command.Name} --help.";
        if ((MistypedOption(parsed) ?? parsed.UnmatchedTokens.ElementAtOrDefault(0)) is not { } token)
        {
            return $"{parsed.Errors[0].Message} {seeHelp}";
        }

        return token.StartsWith('-')
                ? $"{Spelling.Quoted(token)} is not an option of {command.Name}; {Spelling.Suggest(token.Split('=')[0], command.Options.Select(option => option.Name))}"
            : command.Subcommands.Count > 0
                ? $"{Spelling.Quoted(token)} is not a command; {Spelling.Suggest(token, command.Subcommands.Select(verb => verb.Name))}"
            : $"{Spelling.Quoted(token)} follows no option; quote a value that has a space in it, as in \"2400 MHz\". {seeHelp}";
    }
}
