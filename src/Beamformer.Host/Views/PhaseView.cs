using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Host.Views;

/// <summary>Along a cut. The directivity says where the phase means something.</summary>
internal sealed record PhaseCutView(double[] DirectivityDbi, double?[] PhaseDeg)
{
    public static PhaseCutView Of(FarField field, IEnumerable<Direction> directions)
    {
        FieldPoint[] points = [.. directions.Select(direction => FieldPoint.Of(field, direction))];
        return new PhaseCutView([.. points.Select(point => point.DirectivityDbi)], [.. points.Select(point => point.PhaseDeg)]);
    }
}

/// <summary>One field's phase.</summary>
/// <param name="Grid">The directivity, which says where the phase means something.</param>
/// <param name="Phases">A byte for each point of the grid, in 256ths of a turn.</param>
/// <param name="Theta">The cut along θ.</param>
/// <param name="Cross">The cut across θ.</param>
/// <param name="Ring">For a phase mode: round its axis and through the peak, with the offsets as its own φ.</param>
internal sealed record FieldPhaseView(GridView Grid, byte[] Phases, PhaseCutView Theta, PhaseCutView Cross, PhaseCutView? Ring = null)
{
    public static FieldPhaseView Of(FarField field, Direction centre, ModeRing? ring, int steps)
    {
        var grid = field.Sample(steps);
        var phases = new byte[grid.Rows * grid.Columns];
        for (var cell = 0; cell < phases.Length; cell++)
        {
            phases[cell] = ByteOf(grid[cell / grid.Columns, cell % grid.Columns]);
        }

        var topDbi = Math.Max(Units.PowerToDb(grid.Powers.Max() / field.MeanPower), FieldPoint.FloorDbi);
        var offsetsDeg = Cuts.OffsetsDeg(steps);
        return new FieldPhaseView(
            GridView.Of(field, steps, topDbi),
            phases,
            PhaseCutView.Of(field, Cuts.Directions(centre, 0, offsetsDeg)),
            PhaseCutView.Of(field, Cuts.Directions(centre, 90, offsetsDeg)),
            ring is null ? null : PhaseCutView.Of(field, ring.Directions(offsetsDeg))
        );
    }

    private static byte ByteOf(Complex value) => (byte)((int)Math.Round(256 * value.Phase / Math.Tau) & 255);
}

/// <summary>The far field's phase, on the grid and the cuts of the pattern with the same sequence number.</summary>
internal sealed record PhaseView(
    long Sequence,
    double[] OffsetsDeg,
    FieldPhaseView Latched,
    FieldPhaseView Ideal,
    FieldPhaseView? Emulated = null
)
{
    public static PhaseView Of(BeamFields fields, bool withEmulated)
    {
        var predicted = fields.Of(FieldSource.Latched);
        var steps = PatternView.StepsFor(predicted);
        var ring = ModeRing.Of(fields.Beam, predicted.Array.Mounting, fields.Peak);
        FieldPhaseView PhaseOf(FieldSource source) => FieldPhaseView.Of(fields.Of(source), fields.Peak, ring, steps);

        return new PhaseView(
            fields.Sequence,
            Cuts.OffsetsDeg(steps),
            PhaseOf(FieldSource.Latched),
            PhaseOf(FieldSource.Ideal),
            withEmulated ? PhaseOf(FieldSource.Emulated) : null
        );
    }
}
