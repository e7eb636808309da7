using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Patterns;

/// <summary>The far field of an array that has no mode strengths, by a sum over the elements in every direction.</summary>
internal sealed class SummedSpectrum : FieldSpectrum
{
    private readonly Func<Direction, (Complex Co, Complex Cross)> _field;

    public SummedSpectrum(double betaA, Func<Direction, (Complex Co, Complex Cross)> field, CancellationToken cancellation)
    {
        _field = field;
        MeanPower = SphereQuadrature
            .For(SphereQuadrature.DegreeOfField(betaA) + 10)
            .Cancellable(cancellation)
            .Sum(node => field(node.Direction) is var (co, cross) ? node.Weight * (co.Power() + cross.Power()) : 0);
    }

    public override Complex[][] Synthesise(int thetaSteps)
    {
        // A hair off each pole, θ̂ and φ̂ still turn with the column.
        const double PoleDeg = 1e-9;
        var (columns, stepDeg) = (2 * thetaSteps, 180.0 / thetaSteps);
        return
        [
            .. Enumerable
                .Range(0, thetaSteps + 1)
                .Select(row =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column =>
                            _field(Direction.FromAngles(Math.Clamp(row * stepDeg, PoleDeg, 180 - PoleDeg), column * stepDeg)).Co
                        )
                        .ToArray()
                ),
        ];
    }
}
