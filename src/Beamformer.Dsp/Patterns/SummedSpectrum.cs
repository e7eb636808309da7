using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Patterns;

/// <summary>The far field of an array that has no mode strengths, by a sum over the elements in every direction.</summary>
internal sealed class SummedSpectrum : FieldSpectrum
{
    private readonly Func<Direction, (Complex Co, Complex Cross)> _field;
    private readonly GridResponses? _kept;

    /// <summary>The kept responses are a quicker way to the same values, where they have them.</summary>
    public SummedSpectrum(
        double betaA,
        Func<Direction, (Complex Co, Complex Cross)> field,
        GridResponses? kept,
        CancellationToken cancellation
    )
    {
        _field = field;
        _kept = kept;
        var degree = SphereQuadrature.DegreeOfField(betaA) + 10;
        MeanPower = kept?.MeanPower(degree, cancellation)
            ?? SphereQuadrature
                .For(degree)
                .Cancellable(cancellation)
                .Sum(node => field(node.Direction) is var (co, cross) ? node.Weight * (co.Power() + cross.Power()) : 0);
    }

    /// <summary>By row and column.</summary>
    public static T[][] OnGrid<T>(int thetaSteps, Func<Direction, T> valueAt)
    {
        // A hair off each pole, θ̂ and φ̂ still turn with the column.
        const double PoleDeg = 1e-9;
        var stepDeg = 180.0 / thetaSteps;
        T[] RowAt(double thetaDeg) =>
            [.. Enumerable.Range(0, 2 * thetaSteps).Select(column => valueAt(Direction.FromAngles(thetaDeg, column * stepDeg)))];
        return [.. Enumerable.Range(0, thetaSteps + 1).Select(row => RowAt(Math.Clamp(row * stepDeg, PoleDeg, 180 - PoleDeg)))];
    }

    public override Complex[][] Synthesise(int thetaSteps) =>
        _kept?.Field(thetaSteps) ?? OnGrid(thetaSteps, direction => _field(direction).Co);
}
