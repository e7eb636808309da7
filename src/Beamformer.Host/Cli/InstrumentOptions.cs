using System.CommandLine;
using System.Diagnostics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

/// <summary>The options that name an instrument, and the running of a measurement on the service.</summary>
internal sealed class InstrumentOptions
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly Option<string> _instrument;
    private readonly Option<string> _positioner = PositionerOption();

    public InstrumentOptions(Command command, bool hasPositioner = true, bool needsPhase = false)
    {
        _instrument = Verb.Text(
            "--vna",
            "URL",
            needsPhase
                ? "A named network analyser; pna://, ena://, znb://, librevna:// or scpi://HOST[:PORT]; or sim:// to rehearse."
                : "A named instrument; pna://, ena://, znb://, librevna://, scpi:// or power://HOST[:PORT]; or sim:// or sim://power to rehearse."
        );
        _instrument.Aliases.Add("--instrument");
        command.Options.Add(_instrument);
        if (hasPositioner)
        {
            command.Options.Add(_positioner);
        }
    }

    public static Option<string> PositionerOption() =>
        Verb.Text(
            "--positioner",
            "URL",
            "A named positioner, sim://, or rotctld://HOST[:PORT]. Add ?mount=azimuth or ?mount=rollOverAzimuth if it turns the array."
        );

    /// <summary>Whether an instrument measures power alone.</summary>
    public static async Task<bool> IsPowerMeterAsync(ServiceClient client, string instrument)
    {
        if (NamedInstruments.IsName(instrument))
        {
            var named = await client.SendAsync<NamedInstrumentList>(HttpMethod.Get, "instruments");
            return named.Instruments.Any(one => one.Name == instrument && one.Kind == InstrumentKind.PowerMeter);
        }

        return InvalidInputException.Within("instrument", () =>
            SimulatedInstruments.IsNamedBy(instrument)
                ? !SimulatedInstruments.MeasuresPhase(instrument)
                : !Receivers.Create(instrument).MeasuresPhase
        );
    }

    public static Option<string> ProbeOption(string name, string description) => Verb.Text(name, "THETA,PHI[,METRES]", description);

    public static ProbePosition? Probe(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option)?.Split(',').Select(part => NumberText.Parse(part, option.Name)).ToArray() switch
        {
            null => null,
            [var thetaDeg, var phiDeg] => new ProbePosition(thetaDeg, phiDeg),
            [var thetaDeg, var phiDeg, var distanceM] => new ProbePosition(thetaDeg, phiDeg, distanceM),
            _ => throw new InvalidInputException(option.Name, "write it like 55,45, or with its distance in metres like 55,45,1.2."),
        };

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_instrument) is not null;

    public (string? Instrument, string? Positioner) Given(ParseResult parsed) =>
        (parsed.GetValue(_instrument), parsed.GetValue(_positioner));

    public MeasurementRequest Request(ParseResult parsed) =>
        new()
        {
            Instrument = parsed.GetValue(_instrument)
                ?? throw new InvalidInputException(
                    _instrument.Name,
                    "this is missing; give it, as in --vna pna://10.0.0.5, or sim:// to rehearse."
                ),
            Positioner = parsed.GetValue(_positioner),
        };

    public TrialRequest Trial(ParseResult parsed)
    {
        var request = new TrialRequest { Instrument = parsed.GetValue(_instrument), Positioner = parsed.GetValue(_positioner) };
        Require.That(
            request.Instrument is not null || request.Positioner is not null,
            "",
            "give --vna or --positioner, as in --vna pna://10.0.0.5, or sim:// to rehearse."
        );
        return request;
    }

    /// <summary>Starts a measurement, or joins the one given, and waits for it. Ctrl-C cancels it. Throws unless it finishes.</summary>
    public static async Task<MeasurementReport> RunAsync(
        ServiceClient client,
        MeasurementRequest request,
        Terminal terminal,
        Func<MeasurementReport, Task>? onProgress = null,
        MeasurementReport? running = null
    )
    {
        using var stop = new StopSignals();
        var started = running ?? await client.SendAsync<MeasurementReport>(HttpMethod.Put, "measurement", request);
        HashSet<string> warned = [];
        for (var sinceReport = Stopwatch.StartNew(); ; await Task.Delay(PollInterval))
        {
            var report = await PollAsync(client, request, started, stop.Token.IsCancellationRequested);
            report =
                report.Id == started.Id ? report : started with { Running = false, Reason = "Another measurement has taken its place." };
            terminal.Warn((report.Warnings ?? []).Where(warned.Add));
            await (onProgress?.Invoke(report) ?? Task.CompletedTask);
            if (!report.Running)
            {
                return report.Outcome == MeasurementOutcome.Finished
                    ? report
                    : throw new ServiceFaultException(
                        $"The measurement stopped after {report.Done} of {report.Total} readings. {report.Reason}{ResumingAdvice(request, report)}"
                    );
            }

            if (report.Survey?.Waiting is not null)
            {
                sinceReport.Restart();
            }

            if (sinceReport.Elapsed.TotalSeconds > 2)
            {
                await terminal.Error.WriteLineAsync(
                    $"{report.Done} of {report.Total} readings{(report.SecondsLeft is { } left ? $", about {left:0} s left" : "")}"
                );
                sinceReport.Restart();
            }
        }
    }

    private static async Task<MeasurementReport> PollAsync(
        ServiceClient client,
        MeasurementRequest request,
        MeasurementReport started,
        bool cancels
    )
    {
        try
        {
            return await client.SendAsync<MeasurementReport>(cancels ? HttpMethod.Delete : HttpMethod.Get, "measurement");
        }
        catch (ServiceFaultException error) when (client.HasLostService && ResumingAdvice(request, started) is { Length: > 0 } advice)
        {
            throw new ServiceFaultException($"{error.Message} The readings so far are kept.{advice}");
        }
    }

    private static string ResumingAdvice(MeasurementRequest request, MeasurementReport report) =>
        request.Survey is { Restart: true } ? " Run the same command without --restart to resume."
        : report.Run is not null || report.Survey is not null ? " Run the same command again to resume."
        : "";
}
