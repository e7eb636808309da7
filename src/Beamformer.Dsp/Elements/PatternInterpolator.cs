using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>
/// Gives a sampled field between its points, by six-point Lagrange interpolation of its Cartesian components. A coarse grid of the whole
/// sphere is first refined by Fourier series along its circles, which is exact for a field that the grid resolves; deep nulls need that.
/// </summary>
internal sealed class PatternInterpolator
{
    private const int Points = 6;
    private const int Margin = Points / 2;
    private const int CellFloats = 8;
    private const double FineStepDeg = 3.4;

    private readonly int _rows;
    private readonly int _columns;
    private readonly double _thetaStepDeg;
    private readonly double _rowsPerDeg;
    private readonly double _phiStartDeg;
    private readonly bool _isWhole;

    // The re and im of x, y and z at each point, with rows past each pole and columns past the seam, so that no stencil need wrap.
    private readonly float[] _floats;
    private readonly int _firstFloat;

    public PatternInterpolator(PatternSamples samples)
    {
        var field = Cartesian(samples);
        (_thetaStepDeg, _phiStartDeg) = (samples.ThetaStepDeg, samples.PhiStartDeg);
        _isWhole = Math.Abs(((field.Length - 1) * _thetaStepDeg) - 180) < 1e-6;
        var phiFactor = (int)Math.Ceiling(360.0 / field[0].Length / FineStepDeg);

        // With an even number of columns, each has its opposite, through which a meridian runs on over the pole.
        field = Array.ConvertAll(field, ring => Refined(ring, int.IsOddInteger(ring.Length * phiFactor) ? phiFactor + 1 : phiFactor));
        if (_isWhole && Math.Ceiling(_thetaStepDeg / FineStepDeg) is > 1 and var thetaFactor)
        {
            (field, _thetaStepDeg) = (RefinedInTheta(field, (int)thetaFactor), _thetaStepDeg / thetaFactor);
        }

        (_rows, _columns) = (field.Length, field[0].Length);
        _rowsPerDeg = 1 / _thetaStepDeg;
        var cellCount = (_rows + Points) * (_columns + Points);
        _floats = new float[(cellCount * CellFloats) + (Lanes.LineBytes / sizeof(float))];
        _firstFloat = Lanes.ToLineStart<float>(_floats);
        for (var cell = 0; cell < cellCount; cell++)
        {
            var (row, column) = Math.DivRem(cell, _columns + Points);
            var (x, y, z) = OverThePoles(field, row - Margin, column - Margin + _columns);
            Cells[cell] = Vector256.Create(
                (float)x.Real,
                (float)x.Imaginary,
                (float)y.Real,
                (float)y.Imaginary,
                (float)z.Real,
                (float)z.Imaginary,
                0,
                0
            );
        }

        ExtentBetaA = Math.Clamp((1.7 * RmsDegree()) - 3, 0, 60);
    }

    /// <summary>
    /// About how far from its origin the pattern's sources lie, in radians of phase. It is 0 for a small antenna that is centred.
    /// </summary>
    public double ExtentBetaA { get; }

    private Span<Vector256<float>> Cells => MemoryMarshal.Cast<float, Vector256<float>>(_floats.AsSpan(_firstFloat));

    public static void Check(PatternSamples samples)
    {
        var (rows, columns) = (samples.ETheta.GetLength(0), samples.ETheta.GetLength(1));
        Require.That(
            rows >= 3 && columns >= 3 && samples.EPhi.GetLength(0) == rows && samples.EPhi.GetLength(1) == columns,
            "samples",
            "both components need the same grid, of at least three rows and three columns."
        );
        Require.That(
            samples.ThetaStepDeg > 0 && (rows - 1) * samples.ThetaStepDeg < 180 + 1e-6,
            "samples",
            "θ must rise, and stop at 180° at most."
        );
    }

    public FieldVector At(Direction direction) => At(direction.ThetaDeg, direction.PhiDeg);

    public FieldVector At(double thetaDeg, double phiDeg)
    {
        Stencil stencil = default;
        Locate(thetaDeg, phiDeg, ref stencil);
        Weigh(ref stencil);
        var parts = PartsAt(stencil);
        return new FieldVector(new(parts[0], parts[1]), new(parts[2], parts[3]), new(parts[4], parts[5]));
    }

    /// <summary>Whether the other's stencils serve this one too.</summary>
    public bool HasGridOf(PatternInterpolator other) =>
        (_rows, _columns, _thetaStepDeg, _phiStartDeg) == (other._rows, other._columns, other._thetaStepDeg, other._phiStartDeg);

    /// <summary>Sets the stencil's weights from its offsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weigh(ref Stencil stencil)
    {
        stencil.Down = Unsafe.BitCast<Vector256<float>, Stencil.Weights>(LagrangeWeights(stencil.RowOffset));
        stencil.Across = Unsafe.BitCast<Vector256<float>, Stencil.Weights>(LagrangeWeights(stencil.ColumnOffset));
    }

    /// <summary>Sets the stencil's first cell and its offsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(double thetaDeg, double phiDeg, ref Stencil stencil)
    {
        double row = thetaDeg * _rowsPerDeg,
            turns = (phiDeg - _phiStartDeg) * (1.0 / 360),
            column = (turns - Math.Floor(turns)) * _columns;
        if (row > _rows - 1 + 1e-6)
        {
            stencil.FirstCell = Stencil.Outside;
            return;
        }

        // Where the rows stop short, the stencil stays on those that exist.
        int firstRow = Math.Min(double.ConvertToIntegerNative<int>(row) - Margin + 1, _isWhole ? _rows - Margin : _rows - Points),
            firstColumn = Math.Min(double.ConvertToIntegerNative<int>(column), _columns - 1) - Margin + 1;
        stencil.RowOffset = (float)(row - (firstRow + Margin));
        stencil.ColumnOffset = (float)(column - (firstColumn + Margin));
        stencil.FirstCell = ((firstRow + Margin) * (_columns + Points)) + firstColumn + Margin;
    }

    /// <summary>The re and im of x, y and z, in the first six lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> PartsAt(in Stencil stencil)
    {
        if (stencil.FirstCell == Stencil.Outside)
        {
            return default;
        }

        // Cutting out the stencil's rows checks the bounds of all 36 points at once.
        var stride = _columns + Points;
        var rows = _floats.AsSpan(_firstFloat + (stencil.FirstCell * CellFloats), (((Points - 1) * stride) + Points) * CellFloats);
        ref var first = ref Unsafe.As<float, Vector256<float>>(ref rows[0]);
        var upper = stencil.Down[0] * Across(ref first, stencil.Across);
        upper = MulAdd(stencil.Down[1], Across(ref Unsafe.Add(ref first, stride), stencil.Across), upper);
        upper = MulAdd(stencil.Down[2], Across(ref Unsafe.Add(ref first, 2 * stride), stencil.Across), upper);
        var lower = stencil.Down[3] * Across(ref Unsafe.Add(ref first, 3 * stride), stencil.Across);
        lower = MulAdd(stencil.Down[4], Across(ref Unsafe.Add(ref first, 4 * stride), stencil.Across), lower);
        lower = MulAdd(stencil.Down[5], Across(ref Unsafe.Add(ref first, 5 * stride), stencil.Across), lower);
        return upper + lower;
    }

    /// <summary>The field's RMS rate of change with angle, over its RMS value.</summary>
    private double RmsDegree()
    {
        double power = 0,
            slope = 0,
            thetaStep = double.DegreesToRadians(_thetaStepDeg),
            phiStep = Math.Tau / _columns;
        for (var row = 1; row < _rows - 1; row++)
        {
            var sinTheta = Math.Sin(row * thetaStep);
            for (var cell = ((row + Margin) * (_columns + Points)) + Margin; cell % (_columns + Points) < _columns + Margin; cell++)
            {
                Vector256<float> here = Cells[cell],
                    down = Cells[cell + _columns + Points] - here,
                    across = Cells[cell + 1] - here;
                power += sinTheta * Vector256.Dot(here, here);
                slope +=
                    (sinTheta * Vector256.Dot(down, down) / (thetaStep * thetaStep))
                    + (Vector256.Dot(across, across) / (sinTheta * phiStep * phiStep));
            }
        }

        return power > 0 ? Math.Sqrt(slope / power) : 0;
    }

    /// <summary>The weights of the points at −3 to 2, a lane each: products of the distances from the five other points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> LagrangeWeights(float position)
    {
        var at = Vector256.Create(position);
        return (at - Vector256.Create(-2f, -3, -3, -3, -3, -3, 0, 0))
            * (at - Vector256.Create(-1f, -1, -2, -2, -2, -2, 0, 0))
            * ((at - Vector256.Create(0f, 0, 0, -1, -1, -1, 0, 0)) * (at - Vector256.Create(1f, 1, 1, 1, 0, 0, 0, 0)))
            * (
                (at - Vector256.Create(2f, 2, 2, 2, 2, 1, 0, 0))
                * Vector256.Create(-1f / 120, 1f / 24, -1f / 12, 1f / 12, -1f / 24, 1f / 120, 0, 0)
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Across(ref Vector256<float> first, in Stencil.Weights weights)
    {
        var sum = weights[0] * first;
        sum = MulAdd(weights[1], Unsafe.Add(ref first, 1), sum);
        sum = MulAdd(weights[2], Unsafe.Add(ref first, 2), sum);
        sum = MulAdd(weights[3], Unsafe.Add(ref first, 3), sum);
        sum = MulAdd(weights[4], Unsafe.Add(ref first, 4), sum);
        return MulAdd(weights[5], Unsafe.Add(ref first, 5), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> MulAdd(float weight, Vector256<float> cell, Vector256<float> sum) =>
        Vector256.MultiplyAddEstimate(Vector256.Create(weight), cell, sum);

    private static FieldVector[][] Cartesian(PatternSamples samples)
    {
        var columns = samples.ETheta.GetLength(1);
        return
        [
            .. Enumerable
                .Range(0, samples.ETheta.GetLength(0))
                .Select(row =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column =>
                        {
                            // The axes come from the grid's angles, since at a pole they still turn with φ.
                            var (thetaAxis, phiAxis, _) = Rotation
                                .FromAngles(row * samples.ThetaStepDeg, samples.PhiStartDeg + (360.0 * column / columns))
                                .Axes;
                            return FieldVector.Of(samples.ETheta[row, column], thetaAxis)
                                + FieldVector.Of(samples.EPhi[row, column], phiAxis);
                        })
                        .ToArray()
                ),
        ];
    }

    /// <summary>A row before the first, or after the last, lies on the opposite meridian.</summary>
    private static FieldVector OverThePoles(FieldVector[][] field, int row, int column)
    {
        var mirrored = Math.Clamp(row < 0 ? -row : Math.Min(row, (2 * (field.Length - 1)) - row), 0, field.Length - 1);
        return field[mirrored][(column + (mirrored == row ? 0 : field[0].Length / 2)) % field[0].Length];
    }

    private static FieldVector[][] RefinedInTheta(FieldVector[][] field, int factor)
    {
        var meridians = Enumerable
            .Range(0, field[0].Length)
            .Select(column =>
                Refined([.. Enumerable.Range(0, 2 * (field.Length - 1)).Select(row => OverThePoles(field, row, column))], factor)
            )
            .ToArray();
        return
        [
            .. Enumerable.Range(0, ((field.Length - 1) * factor) + 1).Select(row => Array.ConvertAll(meridians, meridian => meridian[row])),
        ];
    }

    /// <summary>Fourier interpolation's response to one sample, at each point of the finer circle.</summary>
    private static double[] PeriodicSinc(int samples, int factor) =>
        [
            .. Enumerable
                .Range(0, samples * factor)
                .Select(point =>
                {
                    var (sin, cos) = double.SinCosPi((double)point / (samples * factor));
                    return point == 0 ? 1 : double.SinPi((double)point / factor) * (int.IsEvenInteger(samples) ? cos : 1) / (samples * sin);
                }),
        ];

    private static FieldVector[] Refined(FieldVector[] circle, int factor)
    {
        if (factor == 1)
        {
            return circle;
        }

        var kernel = PeriodicSinc(circle.Length, factor);
        var fine = new FieldVector[circle.Length * factor];
        for (var point = 0; point < fine.Length; point++)
        {
            Complex x = 0,
                y = 0,
                z = 0;
            for (int sample = 0, lag = point; sample < circle.Length; sample++, lag += lag < factor ? fine.Length - factor : -factor)
            {
                (x, y, z) = (
                    x + (kernel[lag] * circle[sample].X),
                    y + (kernel[lag] * circle[sample].Y),
                    z + (kernel[lag] * circle[sample].Z)
                );
            }

            fine[point] = new FieldVector(x, y, z);
        }

        return fine;
    }
}
