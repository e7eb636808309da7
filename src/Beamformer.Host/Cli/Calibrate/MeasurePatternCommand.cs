using System.CommandLine;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Measuring;
using Beamformer.Host.Plots;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class MeasurePatternCommand : ClientVerb
{
    private readonly InstrumentOptions _instruments;
    private readonly BeamOptions _beam;
    private readonly Option<string> _probe,
        _cut,
        _span,
        _step,
        _plot;

    public MeasurePatternCommand()
        : base(
            "pattern",
            "Measure a cut through a beam, and print it beside the prediction as CSV.",
            "calibrate pattern --vna sim:// --frequency 2GHz --theta 60 --phi 30 --plot cut.png",
            "calibrate pattern --vna pna://10.0.0.5 --frequency 2GHz --probe 90,0"
        )
    {
        _instruments = new InstrumentOptions(this);
        _beam = new BeamOptions(this);
        _probe = Adding(
            InstrumentOptions.ProbeOption(
                "--probe",
                "A fixed probe, past which the beam is swept. Without it, the positioner moves the probe."
            )
        );
        _cut = Adding(Text("--cut", "CUT", "theta, cross or azimuth. By default theta, or azimuth on a turntable."));
        _span = Adding(Text("--span", "DEG", "The whole width of the cut. By default all that can be reached."));
        _step = Adding(Text("--step", "DEG", "By default 2."));
        _plot = Adding(Text("--plot", "FILE.png", "Draw the measurement over the prediction."));
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var plotPath = PlotPath(parsed, _plot);
        var command = await _beam.UseAsync(parsed, Task.FromResult);
        var wanted = new PatternRequest(
            command,
            Named<PatternCut>(parsed, _cut),
            Number(parsed, _span),
            Number(parsed, _step) ?? 2,
            InstrumentOptions.Probe(parsed, _probe)
        );
        await InstrumentOptions.RunAsync(client, _instruments.Request(parsed) with { Pattern = wanted }, terminal, report =>
        {
            // A cut that stopped early is printed too.
            if (report is { Running: false, Pattern: { } pattern })
            {
                Print(pattern, plotPath, terminal);
            }

            return Task.CompletedTask;
        });
    }

    private static void Print(MeasuredPattern pattern, string? plotPath, Terminal terminal)
    {
        terminal.WriteCsv(
            "offsetDeg,measuredDb,predictedDb",
            pattern.OffsetsDeg.Select((offsetDeg, index) => new[] { offsetDeg, pattern.MeasuredDb[index], pattern.PredictedDb[index] })
        );
        if (plotPath is not null)
        {
            UserFiles.Write(plotPath, MeasuredPlot.Png(pattern));
        }
    }
}
