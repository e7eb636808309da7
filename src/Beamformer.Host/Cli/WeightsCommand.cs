using System.CommandLine;
using Beamformer.Host.Configuration;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class WeightsCommand : Verb
{
    private readonly Option<string> _config;
    private readonly CalibrationOption _calibration;
    private readonly BeamOptions _beam;

    public WeightsCommand()
        : base(
            "weights",
            "Print a beam's complex weights and chip codes as CSV. No hardware is touched.",
            "weights --frequency 2GHz --theta 60 --phi 30",
            "weights --frequency 2GHz --mode 3,2 --compensation asymptotic"
        )
    {
        _config = Adding(ConfigOption());
        _calibration = new CalibrationOption(this);
        _beam = new BeamOptions(this);
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var setup = _calibration.ApplyTo(ArraySetup.Load(parsed.GetValue(_config)), parsed, terminal);
        var solution = await _beam.SolveAsync(parsed, setup, terminal);
        terminal.Warn([.. solution.Warnings, .. setup.CalibrationWarningsFor(solution.Command)]);
        if (ZoneLevelView.AllOf(solution, setup.Array.Mounting) is [_, ..] levels)
        {
            // The standard output is the table's.
            (terminal with { Out = terminal.Error }).WriteFields(ZoneText.Fields(levels, solution.ZoneCost()));
        }

        WeightsTable.Write(terminal.Out, solution);
    }
}
