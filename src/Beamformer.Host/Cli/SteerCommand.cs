using System.CommandLine;
using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Refusals;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class SteerCommand : ClientVerb
{
    private readonly BeamOptions _beam;
    private readonly Option<bool> _json;

    public SteerCommand()
        : base(
            "steer",
            "Send a beam to the running service, and wait until the hardware has latched it.",
            "steer --frequency 2GHz --theta 60 --phi 30",
            "steer --frequency \"1900 MHz\" --az 120 --el 10 --kind maxGain",
            "steer --command beam.json"
        )
    {
        _beam = new BeamOptions(this);
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var (command, latched) = await _beam.UseAsync(parsed, async sent =>
            (sent, await client.SendAsync<LatchedResponse>(HttpMethod.Put, "beam", sent))
        );
        terminal.Warn(latched.Warnings);
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(latched));
            return;
        }

        await terminal.Out.WriteLineAsync($"Latched as frame {latched.Sequence}.");
        await ZoneText.PrintLatchedAsync(client, latched.Sequence, terminal);
        if (command.Nulls?.Count > 0 || command.Beams.Any(beam => beam.SidelobeDb is not null))
        {
            await PrintForecastAsync(client, latched.Sequence, terminal);
        }
    }

    private static async Task PrintForecastAsync(ServiceClient client, long sequence, Terminal terminal)
    {
        try
        {
            var pattern = await client.SendAsync<JsonElement>(HttpMethod.Get, "pattern");

            // Someone else may have steered since.
            if (pattern.GetProperty("sequence").GetInt64() == sequence)
            {
                terminal.WriteFields(ForecastText.Fields(pattern.Deserialize<Forecast>(JsonFormat.Options)!));
            }
        }
        catch (Exception error) when (error is InvalidInputException or ServiceFaultException or JsonException)
        {
            // The beam is latched, so the command has not failed.
            terminal.Warn([$"What to expect of this beam cannot be said: {error.Message}"]);
        }
    }
}
