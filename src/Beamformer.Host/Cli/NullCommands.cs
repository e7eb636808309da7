using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Cli;

internal static class NullCommands
{
    public static Command Create() =>
        new("nulls", "List, keep and remove the running service's standing nulls, which every beam gets.")
        {
            new ListNulls(),
            new KeepNull(),
            new RemoveNull(),
        };

    /// <summary>Keeps a null on the service, and gives a line that says so.</summary>
    public static async Task<string> KeepAsync(ServiceClient client, string name, PatternNull wanted, Terminal terminal)
    {
        var latched = await client.SendAsync<LatchedResponse>(HttpMethod.Put, RouteOf(name), wanted);
        terminal.Warn(latched.Warnings);
        return $"Kept \"{name}\" at {JournalText.Of(wanted)}.";
    }

    private static Argument<string> NameArgument() => new("name") { Description = "The null's name." };

    private static string RouteOf(string name)
    {
        StandingNullRules.CheckName(name, nameof(name));
        return $"nulls/{Uri.EscapeDataString(name)}";
    }

    private sealed class ListNulls : ClientVerb
    {
        private readonly Option<bool> _json;

        public ListNulls()
            : base("list", "Print the standing nulls.", "nulls list") => _json = Adding(JsonOption());

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var list = await client.SendAsync<StandingNullList>(HttpMethod.Get, "nulls");
            if (parsed.GetValue(_json))
            {
                await terminal.Out.WriteLineAsync(JsonFormat.Write(list));
            }
            else if (list.Nulls.Count > 0)
            {
                terminal.WriteFields([.. list.Nulls.Select(standing => (standing.Standing!, (string?)JournalText.Of(standing)))]);
            }
        }
    }

    private sealed class KeepNull : ClientVerb
    {
        private readonly Argument<string> _name = NameArgument();
        private readonly Option<string> _theta,
            _phi,
            _azimuth,
            _elevation,
            _width,
            _bandwidth;

        public KeepNull()
            : base(
                "keep",
                "Keep a null for the live beam and every later one, in the place of any with that name.",
                "nulls keep mast --az 210 --el 5",
                "nulls keep radar --theta 100 --phi 200 --width 10 --bandwidth 20MHz"
            )
        {
            Arguments.Add(_name);
            _theta = Adding(Text("--theta", "DEG", "The angle from the array's +z axis."));
            _phi = Adding(Text("--phi", "DEG", "The angle from the array's +x axis towards +y."));
            _azimuth = Adding(Text("--az", "DEG", "Clockwise from north, in place of --theta and --phi."));
            _elevation = Adding(Text("--el", "DEG", "Up from the horizon."));
            _width = Adding(Text("--width", "DEG", "The full width of a round sector. By default, a point."));
            _bandwidth = Adding(Text("--bandwidth", "F", "The null holds over this band about each beam's frequency."));
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var wanted = new PatternNull
            {
                ThetaDeg = Number(parsed, _theta),
                PhiDeg = Number(parsed, _phi),
                AzimuthDeg = Number(parsed, _azimuth),
                ElevationDeg = Number(parsed, _elevation),
                WidthDeg = Number(parsed, _width),
                BandwidthHz = parsed.GetValue(_bandwidth) is { } text ? FrequencyText.Parse(text, _bandwidth.Name) : null,
            };
            await terminal.Out.WriteLineAsync(await KeepAsync(client, parsed.GetRequiredValue(_name), wanted, terminal));
        }
    }

    private sealed class RemoveNull : ClientVerb
    {
        private readonly Argument<string> _name = NameArgument();

        public RemoveNull()
            : base("remove", "Remove a standing null, from the live beam too.", "nulls remove mast") => Arguments.Add(_name);

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var latched = await client.SendAsync<LatchedResponse>(HttpMethod.Delete, RouteOf(parsed.GetRequiredValue(_name)));
            terminal.Warn(latched.Warnings);
            await terminal.Out.WriteLineAsync("Removed.");
        }
    }
}
