using System.Collections.Immutable;
using Beamformer.Dsp.Commands;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Fills in what a valid command's beams leave open: their orders, and the terms of those that are series.</summary>
internal static class BeamResolution
{
    public static ImmutableArray<Beam> Resolve(
        BeamCommand command,
        Func<FrequencyBand, int> defaultOrder,
        CancellationToken cancellation = default
    )
    {
        int? order = null;
        return
        [
            .. command
                .Beams.Cancellable(cancellation)
                .Select(beam =>
                    NeedsOrder(beam)
                        ? beam with
                        {
                            Order = Math.Min(order ??= defaultOrder(OrderRange(command, command.FrequencyHz)), MaxOrderOf(beam.Kind)),
                        }
                        : beam
                )
                .Select(beam => BeamShapes.ModesOf(beam, cancellation) is { } modes ? beam with { Modes = modes } : beam),
        ];
    }

    public static bool NeedsOrder(Beam beam) => beam is { TakesOrder: true, Order: null };

    public static int MaxOrderOf(BeamKind kind) => kind == BeamKind.Shaped ? Limits.MaxShapedOrder : Limits.MaxDegree;

    /// <summary>The frequencies that a default order must suit.</summary>
    public static FrequencyBand OrderRange(BeamCommand command, double frequencyHz) =>
        command.HoldLevel
        ?? new FrequencyBand(frequencyHz - ((command.BandwidthHz ?? 0) / 2), frequencyHz + ((command.BandwidthHz ?? 0) / 2));
}
