using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

internal sealed class ScanCommand : ClientVerb
{
    private const int PrintedSpans = 8;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private readonly ScanOptions _scan;
    private readonly Option<string> _log;
    private readonly Option<bool> _noWait,
        _stop,
        _json;

    public ScanCommand()
        : base(
            "scan",
            "Step the running service's beam on the clock, and wait for the end. Ctrl-C makes the array safe. With no scan given, report on the last.",
            "scan --frequency 2GHz --theta 90 --sweep-phi 0:359:1 --dwell-us 2000 --log steps.csv",
            "scan --theta 60 --hops 1.8GHz,2.1GHz,1.9GHz --repeat 0 --no-wait",
            "scan pass.csv --frequency 2.2GHz --dwell-us 10000",
            "scan two-passes.csv --frequency 2.2GHz --when-blocked blank",
            "scan raster.json --stored",
            "scan --stop"
        )
    {
        _scan = new ScanOptions(this);
        _log = Adding(Text("--log", "FILE", "Write when each step was due and latched, as CSV."));
        _noWait = Adding(new Option<bool>("--no-wait") { Description = "Return once the scan has started." });
        _stop = Adding(new Option<bool>("--stop") { Description = "Stop the running scan, and leave its present step latched." });
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var (starts, stops, noWait, logPath) = (
            _scan.IsGiven(parsed),
            parsed.GetValue(_stop),
            parsed.GetValue(_noWait),
            parsed.GetValue(_log)
        );
        Require.That(!starts || !stops, _stop.Name, "this takes no scan; a new scan replaces the running one by itself.");
        Require.That(
            !starts || !noWait || logPath is null,
            _log.Name,
            "the log is written while waiting; remove --no-wait, or fetch it later with beamformer scan --log FILE."
        );
        using var log = logPath is null ? null : new ScanLogFile(logPath, client, terminal);
        ScanReport report;
        if (starts)
        {
            report = await _scan.UseAsync(parsed, terminal, request =>
                noWait ? StartAsync(client, request, terminal) : RunToEndAsync(client, request, log, terminal)
            );
        }
        else
        {
            report = await client.SendAsync<ScanReport>(stops ? HttpMethod.Delete : HttpMethod.Get, "scan");
            await (log?.CatchUpAsync(report.Id ?? 0) ?? Task.CompletedTask);
        }

        Print(report, parsed.GetValue(_json), terminal);
        if (starts && report.Outcome is ScanOutcome.Failed or ScanOutcome.Stopped)
        {
            throw new ServiceFaultException($"The scan did not finish. {report.Reason}");
        }
    }

    private static async Task<ScanReport> StartAsync(ServiceClient client, ScanRequest request, Terminal terminal)
    {
        var starting = client.SendAsync<ScanReport>(HttpMethod.Put, "scan", request, ScanRequest.MaxJsonBytes);
        await ReportProgressAsync(client, starting, terminal);
        var report = await starting;
        terminal.Warn(report.Warnings);
        return report;
    }

    /// <summary>Says what the service is doing, until the scan has started or is refused.</summary>
    private static async Task ReportProgressAsync(ServiceClient client, Task starting, Terminal terminal)
    {
        string? said = null;
        while (await Task.WhenAny(starting, Task.Delay(ProgressInterval)) != starting)
        {
            // The scan may start whatever becomes of this request, and must then be watched.
            var asking = client.SendAsync<StatusResponse>(HttpMethod.Get, "status");
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var fitting = asking.IsCompletedSuccessfully ? (await asking).Fitting : null;
            var doing = fitting is not null ? $"Preparing {FrequencyText.Format(fitting.FrequencyHz)}…" : "Checking the steps…";
            if (doing != said && !starting.IsCompleted)
            {
                await terminal.Error.WriteLineAsync(doing);
                said = doing;
            }
        }
    }

    private static async Task<ScanReport> RunToEndAsync(ServiceClient client, ScanRequest request, ScanLogFile? log, Terminal terminal)
    {
        using var stop = new StopSignals();
        var starting = StartAsync(client, request, terminal);
        try
        {
            var report = await starting.WaitAsync(stop.Token);
            var id = report.Id!.Value;
            await terminal.Error.WriteLineAsync($"Scan {id} has started. Ctrl-C makes the array safe.");
            while (true)
            {
                await (log?.CatchUpAsync(id) ?? Task.CompletedTask);
                if (!report.Running)
                {
                    return report;
                }

                await Task.Delay(PollInterval, stop.Token);
                report = await client.SendAsync<ScanReport>(HttpMethod.Get, "scan").WaitAsync(stop.Token);
                if (report.Id != id)
                {
                    throw new ServiceFaultException($"Scan {report.Id} has taken the place of this one.");
                }
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            // Interrupted, or the log cannot be written. Either way, nobody is watching the scan any more.
            await client.SendAsync<LatchedResponse>(HttpMethod.Post, "safe");
            await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (starting.IsCompletedSuccessfully && (await client.SendAsync<ScanReport>(HttpMethod.Get, "scan")).Running)
            {
                // "Safe" overtook the request on its way to the service.
                await client.SendAsync<LatchedResponse>(HttpMethod.Post, "safe");
            }

            await terminal.Error.WriteLineAsync("The array is safe.");
            if (error is IOException)
            {
                throw;
            }

            var report = await client.SendAsync<ScanReport>(HttpMethod.Get, "scan");
            await (starting.IsCompletedSuccessfully && log is not null ? log.CatchUpAsync((await starting).Id!.Value) : Task.CompletedTask);
            return starting.IsCompletedSuccessfully ? report : throw new ServiceFaultException("The scan did not start.");
        }
    }

    private static void Print(ScanReport report, bool asJson, Terminal terminal)
    {
        if (asJson || report.Id is null)
        {
            terminal.Out.WriteLine(asJson ? JsonFormat.Write(report) : "No scan has run since the service started.");
            return;
        }

        terminal.WriteFields(
            ("Scan", $"{report.Id} ({report.Kind}{(report.Stored == true ? ", stored" : "")})"),
            ("State", report.Outcome is { } outcome ? JsonFormat.NameOf(outcome) : "running"),
            ("Reason", report.Reason),
            ("Start", report.StartAt is { } start ? $"{start:O}" : null),
            (
                "Steps done",
                $"{report.StepsDone}{(report.StepsTotal is { } total ? $" of {total}" : "")}, {(report.Trigger == true ? "on the trigger" : $"every {report.DwellUs} µs")}"
            ),
            ("Late steps", $"{report.LateSteps}"),
            (
                "Lateness",
                report.StepsDone == 0
                    ? null
                    : $"median {report.LatenessP50Us:0} µs, p99 {report.LatenessP99Us:0} µs, most {report.LatenessMaxUs:0} µs"
            ),
            ("Blanked steps", BlockedText(report, report.BlankedSteps, blanked: true)),
            ("Steps without a null", BlockedText(report, report.DroppedNullSteps is > 0 ? report.DroppedNullSteps : null, blanked: false)),
            (
                "Largest phase jump",
                report.PhaseJumpMaxDeg is { } jumpDeg
                    ? $"{jumpDeg:0.00}°, beam {report.PhaseJumpBeam} at step {report.PhaseJumpStep}"
                    : null
            )
        );
    }

    private static string? BlockedText(ScanReport report, long? count, bool blanked)
    {
        if (count is null or 0)
        {
            return count is null ? null : "0";
        }

        BlockedSteps[] spans = [.. (report.Blocked ?? []).Where(span => span.Blanked == blanked).Take(PrintedSpans)];
        var parts = spans.Select(span => $"{span.FromStep}{(span.ToStep > span.FromStep ? $" to {span.ToStep}" : "")} ({span.BlockedBy})");
        var isWhole = spans.Sum(span => span.ToStep - span.FromStep + 1) >= count;
        return $"{count}: {string.Join(", ", isWhole ? parts : parts.Append("more in the log"))}";
    }
}
