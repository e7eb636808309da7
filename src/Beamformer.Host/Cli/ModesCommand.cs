using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Plots;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class ModesCommand : Verb
{
    private readonly Option<string> _config;
    private readonly CalibrationOption _calibration;
    private readonly BeamOptions _beam;
    private readonly Option<string> _plot;
    private readonly Option<bool> _json;

    public ModesCommand()
        : base(
            "modes",
            "Show a phase mode's strength and sampling error against a/λ, and the modes that a beam radiates. No hardware is touched.",
            "modes --plot modes.png",
            "modes --config hw-config/paper-812.json --frequency 6GHz --mode 1,0 --json"
        )
    {
        _config = Adding(ConfigOption());
        _calibration = new CalibrationOption(this);
        _beam = new BeamOptions(this);
        _plot = Adding(Text("--plot", "FILE.png", "Draw the curves and the spectrum."));
        _json = Adding(JsonOption());
    }

    public override async Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var plotPath = PlotPath(parsed, _plot);
        var setup = _calibration.ApplyTo(ArraySetup.Load(parsed.GetValue(_config)), parsed, terminal);
        terminal.Warn(setup.Warnings.Except(setup.Wiring.Warnings));
        var (solution, spectrum) = await BeamAsync(parsed, setup, terminal);
        var (l, m) = solution?.Beams is [{ Kind: BeamKind.PhaseMode } mode, ..]
            ? (mode.L ?? 0, mode.M ?? 0)
            : (ModesView.PaperL, ModesView.PaperM);
        var array = setup.Solver.For(solution?.Command.Path ?? default).Array;
        var curves = ModesView.Of(array, setup.File.Band, l, m, CancellationToken.None);
        string[] warnings = solution is null ? [] : [.. solution.Warnings, .. setup.CalibrationWarningsFor(solution.Command)];
        terminal.Warn(warnings);
        if (plotPath is not null)
        {
            UserFiles.Write(plotPath, ModesPlot.Png(curves, spectrum, setup.Name));
        }

        if (parsed.GetValue(_json))
        {
            terminal.Out.WriteLine(JsonFormat.Write(new Report(curves, spectrum, warnings)));
        }
        else
        {
            ModesText.Write(terminal.Out, curves, spectrum);
        }
    }

    /// <summary>The curves need no beam, so a default one that this array refuses costs only the spectrum.</summary>
    private async Task<(BeamSolution? Solution, SpectrumView? Spectrum)> BeamAsync(ParseResult parsed, ArraySetup setup, Terminal terminal)
    {
        Task<(BeamSolution, SpectrumView)> Analyse(BeamCommand command)
        {
            var solution = setup.Solver.Solve(command);
            return Task.FromResult((solution, SpectrumView.Of(setup.Solver, solution, CancellationToken.None)));
        }

        try
        {
            return await _beam.UseAsync(parsed, Analyse, setup.File.Band.MiddleHz);
        }
        catch (InvalidInputException error) when (!_beam.IsGiven(parsed))
        {
            terminal.Warn([$"The default beam has no spectrum: {error.Problem}"]);
            return default;
        }
    }

    private sealed record Report(ModesView Mode, SpectrumView? Spectrum, string[] Warnings);
}
