using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Commands;

/// <summary>Writes difference and shaped beams as harmonic series, which is all that the rest of synthesis knows of them.</summary>
internal static class BeamShapes
{
    /// <summary>The terms of any beam that is a series, or null for the other kinds. The beam has its order.</summary>
    public static IReadOnlyList<ModeCoefficient>? ModesOf(Beam beam, CancellationToken cancellation) =>
        beam.Kind switch
        {
            BeamKind.Coefficients => [.. beam.Coefficients ?? []],
            BeamKind.Difference => Difference(PencilTaper.Of(beam)),
            BeamKind.Shaped => Shaped(beam.Gains ?? [], PencilTaper.Of(beam), cancellation),
            _ => null,
        };

    /// <summary>The slope of the pencil with the same order and taper along the beam's own x axis, scaled to a peak of 1.</summary>
    private static ModeCoefficient[] Difference(PencilTaper taper)
    {
        double[] pencil = new double[taper.Order + 1],
            column = new double[taper.Order + 1];
        taper.Fill(pencil);
        double[] slopes = [.. pencil.Select((coefficient, l) => coefficient * Math.Sqrt(l * (l + 1.0) / ((2 * l) + 1)))];
        var peak = Enumerable
            .Range(1, 1000)
            .Max(step =>
            {
                var (sin, cos) = Math.SinCos(Math.Min(Math.PI, 8.0 / taper.Order) * step / 1000);
                Legendre.UpTo(taper.Order).Column(1, cos, sin, column);
                return 2 * Math.Abs(System.Numerics.Tensors.TensorPrimitives.Dot<double>(column, slopes));
            });
        return
        [
            .. Enumerable
                .Range(1, taper.Order)
                .SelectMany(l => new[] { new ModeCoefficient(l, -1, slopes[l] / peak), new ModeCoefficient(l, 1, -slopes[l] / peak) }),
        ];
    }

    /// <summary>
    /// The least-squares fit of the table's amplitudes, up to the order. A taper trades the edges' sharpness for less ripple.
    /// </summary>
    private static ModeCoefficient[] Shaped(IReadOnlyList<WantedGain> gains, PencilTaper taper, CancellationToken cancellation)
    {
        var order = taper.Order;
        var isRound = gains[0].PhiDeg is null;
        var wanted = isRound ? Profile(gains) : Map(gains);
        var series = new HarmonicSeries(order);
        var column = new double[order + 1];
        foreach (
            var (direction, weight) in SphereQuadrature
                .For(isRound ? 4 * (order + 20) : order + 45)
                .Where(node => !isRound || node.Direction.PhiDeg == 0)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            var amplitude = 4 * Math.PI * weight * (isRound ? (8 * (order + 20)) + 2 : 1) * wanted(direction);
            for (var m = 0; m <= (isRound ? 0 : order) && amplitude != 0; m++)
            {
                Legendre.UpTo(order).Column(m, direction.Unit.Z, direction.SinTheta, column);
                var wave = Complex.FromPolarCoordinates(amplitude, -m * direction.PhiRad);
                for (var l = m; l <= order; l++)
                {
                    series[l, m] += column[l] * wave;
                }
            }
        }

        // A real pattern's negative m mirror its positive ones.
        var pencil = new double[order + 1];
        taper.Fill(pencil);
        return
        [
            .. Enumerable
                .Range(0, order + 1)
                .SelectMany(l =>
                    Enumerable
                        .Range(isRound ? 0 : -l, isRound ? 1 : (2 * l) + 1)
                        .Select(m =>
                        {
                            var value =
                                pencil[l]
                                / pencil[0]
                                / ((2 * l) + 1)
                                * (m >= 0 ? series[l, m] : (int.IsOddInteger(m) ? -1 : 1) * Complex.Conjugate(series[l, -m]));
                            return new ModeCoefficient(l, m, value.Real, value.Imaginary);
                        })
                ),
        ];
    }

    /// <summary>Linear in decibels between the rows, and nothing outside them.</summary>
    private static Func<Direction, double> Profile(IReadOnlyList<WantedGain> gains)
    {
        WantedGain[] rows = [.. gains.OrderBy(row => row.ThetaDeg)];
        System.Collections.Immutable.ImmutableArray<double> thetasDeg = [.. rows.Select(row => row.ThetaDeg)];
        return direction =>
            direction.ThetaDeg >= thetasDeg[0] && direction.ThetaDeg <= thetasDeg[^1] && Bracket.Of(thetasDeg, direction.ThetaDeg) is var at
                ? Units.DbToAmplitude(double.Lerp(rows[at.Below].GainDb, rows[at.Above].GainDb, at.Share))
                : 0;
    }

    /// <summary>The nearest row's gain, and nothing farther from any row than the table's own spacing.</summary>
    private static Func<Direction, double> Map(IReadOnlyList<WantedGain> gains)
    {
        Vector3D[] points = [.. gains.Select(row => Direction.FromAngles(row.ThetaDeg, row.PhiDeg ?? 0).Unit)];
        (int Row, double Cosine) Nearest(Vector3D to, double belowCosine)
        {
            var nearest = (Row: 0, Cosine: -1.0);
            for (var row = 0; row < points.Length; row++)
            {
                nearest = points[row].Dot(to) is var cosine && cosine > nearest.Cosine && cosine < belowCosine ? (row, cosine) : nearest;
            }

            return nearest;
        }

        var spacingRad = Math.Acos(
            points.Where((_, row) => row % (1 + (points.Length / 200)) == 0).Min(point => Nearest(point, 1 - 1e-12).Cosine)
        );
        var reachCosine = Math.Cos(0.75 * spacingRad);
        return direction =>
            Nearest(direction.Unit, 2) is var (row, cosine) && cosine >= reachCosine ? Units.DbToAmplitude(gains[row].GainDb) : 0;
    }
}
