using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Zones;

/// <summary>What a beam has given up to hold the keep-out zones. A loss is positive.</summary>
/// <param name="DirectivityDb">Of directivity towards its aim.</param>
/// <param name="EirpDb">Of EIRP that way, which includes any turning down of the drive.</param>
public sealed record ZoneCost(double DirectivityDb, double EirpDb)
{
    /// <summary>A pattern with no aim is compared peak to peak.</summary>
    internal static ZoneCost Between(FarField free, FarField held, IReadOnlyList<Direction> aims)
    {
        ZoneCost Of(Direction before, Direction after) =>
            new(free.DirectivityDbi(before) - held.DirectivityDbi(after), Units.PowerToDb(free.PowerAt(before) / held.PowerAt(after)));

        return aims.Count == 0
            ? Of(free.Figures().Peak, held.Figures().Peak)
            : aims.Select(aim => Of(aim, aim)).MaxBy(cost => cost.DirectivityDb)!;
    }
}
