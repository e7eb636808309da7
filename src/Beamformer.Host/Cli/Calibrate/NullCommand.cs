using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using static System.FormattableString;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class NullCommand : ClientVerb
{
    private readonly InstrumentOptions _instruments;
    private readonly Option<string> _probe;
    private readonly Option<string> _budget;
    private readonly Option<bool> _json;

    public NullCommand()
        : base(
            "null",
            "Deepen the live beam's null at a probe, and leave the result latched.",
            "calibrate null --vna pna://10.0.0.5 --probe 110,200,2",
            "calibrate null --vna sim://power --probe 110,200,2 --budget 120"
        )
    {
        _instruments = new InstrumentOptions(this);
        _probe = Adding(InstrumentOptions.ProbeOption("--probe", "Where the probe stands. Without a distance, it is in the far field."));
        _budget = Adding(Text("--budget", "READINGS", "The most readings to take. By default 30, or 80 of a power meter."));
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var request = _instruments.Request(parsed);
        var probe = InstrumentOptions.Probe(parsed, _probe) ?? throw Missing(_probe, "110,200,2");
        var wanted = new NullRequest(probe, parsed.GetValue(_budget) is { } text ? NumberText.ParseWhole(text, _budget.Name) : null);
        var finished = await TuneAsync(client, request with { Null = wanted }, terminal);
        var report = finished.Null ?? throw new ServiceFaultException("The service finished, but gave no result.");
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(report));
            return;
        }

        terminal.WriteFields([
            ("Before", Invariant($"{report.BeforeDb:0.0} dB at the probe, relative to the beam's peak")),
            ("After", Invariant($"{report.AfterDb:0.0} dB{(report.AtFloor ? ", at the instrument's floor, so it may be deeper" : "")}")),
            ("Floor", report.FloorDb is { } floorDb ? Invariant($"{floorDb:0.0} dB") : null),
            ("Readings", $"{report.Readings} of {report.Budget}"),
            ("Gain", Invariant($"{report.GainChangeDb:+0.00;-0.00;0.00} dB")),
            .. report.Nulls.Select((cost, index) => ($"Null {index + 1}", Describe(cost))),
        ]);
        await terminal.Out.WriteLineAsync(
            report.Improved ? "The tuned beam is on." : "No better codes were found, so the beam is on as it was."
        );
        await terminal.Out.WriteLineAsync(report.Note);
    }

    private static string Describe(NullCost cost) =>
        Invariant($"{cost.AfterDb:0.0} dB expected in the far field ({cost.BeforeDb:0.0} dB before tuning)");

    /// <summary>Refusals come in the name of the option that they are about.</summary>
    private async Task<MeasurementReport> TuneAsync(ServiceClient client, MeasurementRequest request, Terminal terminal)
    {
        try
        {
            return await InstrumentOptions.RunAsync(client, request, terminal);
        }
        catch (InvalidInputException error)
        {
            var place = error.Place switch
            {
                "null.budget" => _budget.Name,
                "null.probe" => _probe.Name,
                "null.probe.thetaDeg" => $"{_probe.Name} THETA",
                "null.probe.phiDeg" => $"{_probe.Name} PHI",
                "null.probe.distanceM" => $"{_probe.Name} METRES",
                _ => error.Place,
            };
            throw new InvalidInputException(place, error.Problem);
        }
    }
}
