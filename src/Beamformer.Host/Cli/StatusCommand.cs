using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Host.Contracts;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli;

internal sealed class StatusCommand : ClientVerb
{
    private readonly Option<bool> _json;

    public StatusCommand()
        : base("status", "Show the running service's state and links. Exits with 1 while a link is down.", "status", "status --json")
    {
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var status = await client.SendAsync<StatusResponse>(HttpMethod.Get, "status");
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(status));
        }
        else
        {
            terminal.WriteFields([
                ("State", status.State),
                ("Path", status.Path),
                ("Frames latched", $"{status.Sequence}"),
                ("Commanded by", status.CommandedBy is null ? null : $"{status.CommandedBy}, at {status.CommandedAt:u}"),
                ("Last update", status.Timing is { } timing ? $"{timing.SolveUs:0} µs to solve, {timing.LatchUs:0} µs to latch" : null),
                ("Preparing", status.Fitting is { } fit ? $"{FrequencyText.Format(fit.FrequencyHz)}, {100 * fit.Fraction:0} %" : null),
                ("Calibration", CalibrationText.Active(status)),
                ("Keep-out zones", ZoneText.Summary(status)),
                ("Last fault", status.LastFault),
                .. status.Links.Select(link => ($"Link {link.Name}", (string?)Describe(link))),
            ]);
            terminal.Warn(status.Warnings);
        }

        if (status.State == JsonFormat.NameOf(ArrayState.Faulted))
        {
            throw new ServiceFaultException("A link is down.");
        }
    }

    public static string Describe(LinkResponse link)
    {
        string?[] details =
        [
            link.Kind,
            link.Simulated && link.Kind != "simulated" ? "simulated" : null,
            link.Faults > 0 ? $"faults: {link.Faults}" : null,
            link.Retries > 0 ? $"retries: {link.Retries}" : null,
            link.LatencyUs is { } latencyUs
                ? $"replies {latencyUs:0} µs late, so at most {link.MaxUpdateRateHz:0.#} updates a second"
                : null,
            link.Temperatures.Count > 0
                ? $"chips at {link.Temperatures.Min(chip => chip.TemperatureC):0} to {link.Temperatures.Max(chip => chip.TemperatureC):0} °C"
                : null,
        ];
        return $"{(link.Up ? "up" : $"DOWN: {link.Cause}")} ({string.Join(", ", details.OfType<string>())})";
    }
}
