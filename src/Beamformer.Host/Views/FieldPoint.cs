using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Host.Views;

/// <summary>The far field in one direction.</summary>
/// <param name="DirectivityDbi">No less than −150.</param>
/// <param name="PhaseDeg">About the array's origin, with time as e^{+jωt}. Left out where there is no field.</param>
internal sealed record FieldPoint(double DirectivityDbi, double? PhaseDeg = null)
{
    public const string CsvHeader = "directivityDbi,phaseDeg";

    /// <summary>Under this there is only the rounding of the sum.</summary>
    public const double FloorDbi = -150;

    public static FieldPoint Of(FarField field, Direction direction) => Of(field.DirectivityDbi(direction), field.At(direction));

    // Adding zero turns −0 into 0.
    public static FieldPoint Of(double directivityDbi, Complex value) =>
        directivityDbi > FloorDbi
            ? new(Math.Round(directivityDbi, 3) + 0.0, Math.Round(double.RadiansToDegrees(value.Phase), 2) + 0.0)
            : new(FloorDbi);

    public double[] CsvCells() => [DirectivityDbi, PhaseDeg ?? double.NaN];
}
