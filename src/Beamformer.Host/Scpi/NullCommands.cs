using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Scpi;

internal static class NullCommands
{
    private const string Each = "[SOURce:]NULL#";
    private const string Standing = "[SOURce:]NULL:STANding";

    public static CommandTable AddNulls(this CommandTable table)
    {
        table.Direction(
            Each,
            call => Pointing.Of(NullOf(call)),
            (call, pointing) => Change(call, nulls => nulls.Changing(call.Index, wanted => Turned(wanted, pointing), new PatternNull()))
        );
        table.Number(
            $"{Each}:WIDTh",
            _ => Quantity.Theta,
            call => NullOf(call).WidthDeg ?? 0,
            (call, deg) => Change(call, nulls => nulls.Changing(call.Index, wanted => wanted with { WidthDeg = deg }))
        );
        table.Number(
            $"{Each}:BANDwidth",
            SourceCommands.Bandwidth,
            call => NullOf(call).BandwidthHz ?? 0,
            (call, hz) => Change(call, nulls => nulls.Changing(call.Index, wanted => wanted with { BandwidthHz = hz }))
        );
        table.Command("[SOURce:]NULL:ADD", 2, 3, call =>
            Change(call, nulls =>
                [
                    .. nulls,
                    Turned(
                        new PatternNull { WidthDeg = call.Parameters is [_, _, var width] ? Quantity.Theta.Read(width) : null },
                        Directions.Read(call)
                    ),
                ]
            )
        );
        table.Command($"{Each}:DELete", 0, call => Change(call, nulls => nulls.Without(call.Index)));
        table.Command("[SOURce:]NULL:CLEar", 0, call => Change(call, _ => []));
        table.Query("[SOURce:]NULL:COUNt", call => Replies.Of(call.Command.Nulls?.Count ?? 0));
        return table.AddStandingNulls();
    }

    /// <summary>These belong to the array and not to the settings, so the commands above and *RST leave them alone.</summary>
    private static CommandTable AddStandingNulls(this CommandTable table)
    {
        table.Command($"{Standing}:DIRection", 3, 5, call =>
            KeepAsync(call, new Pointing(false, Quantity.Theta.Read(call[1]), Quantity.Turn.Read(call[2])))
        );
        table.Command($"{Standing}:AZEL", 3, 5, call =>
            KeepAsync(call, new Pointing(true, Quantity.Elevation.Read(call[2]), Quantity.Turn.Read(call[1])))
        );
        table.Query($"{Standing}:DIRection", call => Describe(call, isCompass: false), 1, 1);
        table.Query($"{Standing}:AZEL", call => Describe(call, isCompass: true), 1, 1);
        table.Command($"{Standing}:DELete", 1, call => call.Instrument.Nulls.RemoveAsync(call.Caller, call[0].AsText()));
        table.Query($"{Standing}:COUNt", call => Replies.Of(call.Setup.StandingNulls.Count));
        table.Query($"{Standing}:CATalog", call =>
            string.Join(',', call.Setup.StandingNulls.Select(standing => standing.Standing!).DefaultIfEmpty("").Select(Replies.Quoted))
        );
        return table;
    }

    private static Task<IReadOnlyList<string>> KeepAsync(Call call, Pointing pointing)
    {
        var extent = new PatternNull
        {
            WidthDeg = call.Parameters.Count > 3 ? Quantity.Theta.Read(call[3]) : null,
            BandwidthHz = call.Parameters.Count > 4 ? new Quantity("HZ", 0, call.Setup.File.Band.MinHz).Read(call[4]) : null,
        };
        return call.Instrument.Nulls.KeepAsync(call.Caller, call[0].AsText(), Turned(extent, pointing));
    }

    private static string Describe(Call call, bool isCompass)
    {
        var standing = call.Instrument.Nulls.Get(call[0].AsText());
        var angles = Pointing.Of(standing).AsAngles(call.Setup.Array.Mounting);
        var compass = Pointing.Of(standing).AsCompass(call.Setup.Array.Mounting);
        var direction = isCompass ? Replies.List(compass.TurnDeg, compass.TiltDeg) : Replies.List(angles.TiltDeg, angles.TurnDeg);
        return $"{direction},{Replies.List(standing.WidthDeg ?? 0, standing.BandwidthHz ?? 0)}";
    }

    private static PatternNull NullOf(Call call) => (call.Command.Nulls ?? []).Pick(call.Index);

    private static Task Change(Call call, Func<IReadOnlyList<PatternNull>, PatternNull[]> change) =>
        call.ChangeAsync(command => command with { Nulls = change(command.Nulls ?? []) is [_, ..] nulls ? nulls : null });

    private static PatternNull Turned(PatternNull wanted, Pointing pointing) =>
        pointing.IsCompass
            ? wanted with
            {
                ThetaDeg = null,
                PhiDeg = null,
                ElevationDeg = pointing.TiltDeg,
                AzimuthDeg = pointing.TurnDeg,
            }
            : wanted with
            {
                ThetaDeg = pointing.TiltDeg,
                PhiDeg = pointing.TurnDeg,
                ElevationDeg = null,
                AzimuthDeg = null,
            };
}
