using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Scpi;

internal static class NullCommands
{
    private const string Each = "[SOURce:]NULL#";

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
        return table;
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
