using System.Collections.Immutable;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Zones;

namespace Beamformer.Host.Scpi;

/// <summary>The keep-out zones, numbered as in the configuration. They can only be read.</summary>
internal static class ZoneCommands
{
    public static CommandTable AddZones(this CommandTable table)
    {
        table.Query("ZONE:COUNt", call => Replies.Of(ZonesOf(call).Length));
        table.Query("ZONE#:NAME", call => Replies.Quoted(Replies.Ascii(ZoneOf(call).Name)));
        table.Query("ZONE#:LIMit", call => Replies.List(ZoneOf(call).MaxDb, ZoneOf(call).MaxEirpDbm));
        table.Level("MARGin", level => [level?.MarginDb]);
        table.Level("LEVel", level => [level?.LevelDb, level?.EirpDbm, level?.Direction.ThetaDeg, level?.Direction.PhiDeg]);
        table.SlowQuery("PATTern:ZONE:COST", call => call.Instrument.DescribeAsync(call.Caller, CostOf));
        return table;
    }

    private static ImmutableArray<KeepOutZone> ZonesOf(Call call) => call.Snapshot.Setup.Array.KeepOut;

    private static KeepOutZone ZoneOf(Call call) =>
        ZonesOf(call).ElementAtOrDefault(call.Index)
        ?? throw new ScpiException(
            ScpiError.HeaderSuffixOutOfRange,
            $"the configuration has {Replies.Of(ZonesOf(call).Length)} keep-out zones."
        );

    private static string CostOf(BeamSolution beam) => Replies.List(beam.ZoneCost()?.DirectivityDb ?? 0, beam.ZoneCost()?.EirpDb ?? 0);

    /// <summary>A zone that does not bind the beam's path has no level.</summary>
    private static void Level(this CommandTable table, string keyword, Func<ZoneLevel?, double?[]> pick) =>
        table.SlowQuery($"PATTern:ZONE#:{keyword}", call =>
        {
            var name = ZoneOf(call).Name;
            return call.Instrument.DescribeAsync(call.Caller, beam =>
                Replies.List(pick(Array.Find(beam.ZoneLevels(), level => level.Zone.Name == name)))
            );
        });
}
