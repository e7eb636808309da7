using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Contracts;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Cli;

internal static class PresetCommands
{
    public static Command Create() =>
        new("preset", "List, save, recall and delete the running service's named beams.")
        {
            new ListPresets(),
            new SavePreset(),
            new NamedVerb("recall", "Steer to a preset.", async (client, route, terminal) =>
            {
                var latched = await client.SendAsync<LatchedResponse>(
                    HttpMethod.Put,
                    "beam",
                    await client.SendAsync<BeamCommand>(HttpMethod.Get, route)
                );
                terminal.Warn(latched.Warnings);
                return $"Latched as frame {latched.Sequence}.";
            }),
            new NamedVerb("show", "Print a preset's command as JSON.", async (client, route, _) =>
                (await client.SendAsync<BeamCommand>(HttpMethod.Get, route)).ToJson()
            ),
            new NamedVerb("delete", "Remove a preset.", async (client, route, _) =>
            {
                await client.SendAsync<object>(HttpMethod.Delete, route);
                return "Deleted.";
            }),
        };

    private static Argument<string> NameArgument() => new("name") { Description = "The preset's name." };

    private static string RouteOf(string name) => $"presets/{Uri.EscapeDataString(name)}";

    private sealed class ListPresets : ClientVerb
    {
        private readonly Option<bool> _json;

        public ListPresets()
            : base("list", "Print the presets' names.", "preset list") => _json = Adding(JsonOption());

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var list = await client.SendAsync<PresetList>(HttpMethod.Get, "presets");
            terminal.Warn(list.Damaged.Select(file => $"A damaged preset file has been kept. {file.Problem}"));
            await terminal.Out.WriteAsync(
                parsed.GetValue(_json) ? JsonFormat.Write(list) + "\n" : string.Concat(list.Presets.Select(preset => preset.Name + "\n"))
            );
        }
    }

    private sealed class SavePreset : ClientVerb
    {
        private readonly Argument<string> _name = NameArgument();
        private readonly BeamOptions _beam;

        public SavePreset()
            : base(
                "save",
                "Store the given beam, or with none the last one that was latched.",
                "preset save east",
                "preset save zenith --frequency 2GHz --el 90"
            )
        {
            Arguments.Add(_name);
            _beam = new BeamOptions(this);
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            Task<Preset> SaveAsync(BeamCommand command) =>
                client.SendAsync<Preset>(HttpMethod.Put, RouteOf(parsed.GetRequiredValue(_name)), command);

            _ = _beam.IsGiven(parsed)
                ? await _beam.UseAsync(parsed, SaveAsync)
                : await SaveAsync(await client.SendAsync<BeamCommand>(HttpMethod.Get, "beam"));
            await terminal.Out.WriteLineAsync("Saved.");
        }
    }

    private sealed class NamedVerb : ClientVerb
    {
        private readonly Argument<string> _name = NameArgument();
        private readonly Func<ServiceClient, string, Terminal, Task<string>> _run;

        public NamedVerb(string name, string description, Func<ServiceClient, string, Terminal, Task<string>> run)
            : base(name, description, $"preset {name} east")
        {
            Arguments.Add(_name);
            _run = run;
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal) =>
            await terminal.Out.WriteLineAsync(await _run(client, RouteOf(parsed.GetRequiredValue(_name)), terminal));
    }
}
