using System.Numerics.Tensors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The shortest vector x that meets linear conditions which are given one at a time, by Goldfarb and Idnani's dual method. Its length only
/// grows, so a caller can stop as soon as it costs too much, and conditions that are nearly alike do not slow it.
/// </summary>
internal sealed class LeastChange(int length)
{
    // A normal with less of its squared length outside the span of the others adds nothing new.
    private const double Dependence = 1e-14;

    // Orthonormal: what must not change, and then the span of the cuts that bind.
    private readonly List<double[]> _held = [];
    private readonly List<double[]> _basis = [];

    // For each cut that binds: its normal in that basis, which makes a triangle, and its multiplier.
    private readonly List<double[]> _normals = [];
    private readonly List<double> _multipliers = [];

    public double[] Change { get; } = new double[length];

    /// <summary>Keeps normal·x at 0. It takes the array over, and must come before any cut.</summary>
    public void Hold(double[] normal)
    {
        var before = TensorPrimitives.SumOfSquares<double>(normal);
        Remove(_held, normal, new double[_held.Count]);
        Remove(_held, normal, new double[_held.Count]);
        if (TensorPrimitives.SumOfSquares<double>(normal) is var left && left > Dependence * before)
        {
            TensorPrimitives.Multiply(normal, 1 / Math.Sqrt(left), normal);
            _held.Add(normal);
        }
    }

    /// <summary>
    /// Lowers normal·x by <paramref name="excess"/>, and keeps it there or below. It takes the array over. False if the earlier conditions
    /// forbid that.
    /// </summary>
    public bool Cut(double[] normal, double excess)
    {
        var least = Dependence * TensorPrimitives.SumOfSquares<double>(normal);
        var coordinates = new double[_basis.Count + 1];
        var outside = normal;
        var ofHeld = new double[_held.Count];

        // Twice over, since neighbouring conditions are nearly alike.
        for (var pass = 0; pass < 2; pass++)
        {
            Remove(_held, outside, ofHeld);
            Remove(_basis, outside, coordinates);
        }

        var multiplier = 0.0;
        while (true)
        {
            var shares = SharesOf(coordinates);
            var freedom = TensorPrimitives.SumOfSquares<double>(outside);
            var wholeStep = freedom > least ? excess / freedom : double.PositiveInfinity;
            var (released, partStep) = FirstReleased(shares);
            var step = Math.Min(wholeStep, partStep);
            if (!double.IsFinite(step))
            {
                return false;
            }

            TensorPrimitives.MultiplyAdd(outside, -step, Change, Change);
            excess -= step * freedom;
            multiplier += step;
            for (var cut = 0; cut < shares.Length; cut++)
            {
                _multipliers[cut] = Math.Max(0, _multipliers[cut] - (step * shares[cut]));
            }

            if (wholeStep <= partStep)
            {
                coordinates[_basis.Count] = Math.Sqrt(freedom);
                TensorPrimitives.Multiply(outside, 1 / Math.Sqrt(freedom), outside);
                _basis.Add(outside);
                _normals.Add(coordinates);
                _multipliers.Add(multiplier);
                return true;
            }

            Release(released, coordinates, outside);
        }
    }

    /// <summary>Takes a vector's parts along an orthonormal basis out of it, and adds them to its coordinates.</summary>
    private static void Remove(List<double[]> basis, double[] vector, double[] coordinates)
    {
        for (var index = 0; index < basis.Count; index++)
        {
            var along = TensorPrimitives.Dot<double>(basis[index], vector);
            TensorPrimitives.MultiplyAdd(basis[index], -along, vector, vector);
            coordinates[index] += along;
        }
    }

    private static void Turn(ref double first, ref double second, double cos, double sin) =>
        (first, second) = ((cos * first) + (sin * second), (cos * second) - (sin * first));

    /// <summary>The sum of the binding normals that has these coordinates.</summary>
    private double[] SharesOf(double[] coordinates)
    {
        var shares = coordinates[.._normals.Count];
        for (var cut = shares.Length - 1; cut >= 0; cut--)
        {
            shares[cut] /= _normals[cut][cut];
            TensorPrimitives.MultiplyAdd(_normals[cut].AsSpan(0, cut), -shares[cut], shares.AsSpan(0, cut), shares.AsSpan(0, cut));
        }

        return shares;
    }

    /// <summary>The cut that would first stop binding, and after how long a step.</summary>
    private (int Cut, double Step) FirstReleased(double[] shares)
    {
        var first = (Cut: -1, Step: double.PositiveInfinity);
        for (var cut = 0; cut < shares.Length; cut++)
        {
            if (shares[cut] > 0 && _multipliers[cut] / shares[cut] < first.Step)
            {
                first = (cut, _multipliers[cut] / shares[cut]);
            }
        }

        return first;
    }

    /// <summary>Drops a cut, and turns the basis until the rest are a triangle again. The direction that comes free joins the new normal.</summary>
    private void Release(int released, double[] coordinates, double[] outside)
    {
        _normals.RemoveAt(released);
        _multipliers.RemoveAt(released);
        for (var row = released; row < _normals.Count; row++)
        {
            var size = double.Hypot(_normals[row][row], _normals[row][row + 1]);
            var cos = _normals[row][row] / size;
            var sin = _normals[row][row + 1] / size;
            for (var cut = row; cut < _normals.Count; cut++)
            {
                Turn(ref _normals[cut][row], ref _normals[cut][row + 1], cos, sin);
            }

            Turn(ref coordinates[row], ref coordinates[row + 1], cos, sin);
            var (upper, lower) = (_basis[row], _basis[row + 1]);
            for (var index = 0; index < upper.Length; index++)
            {
                Turn(ref upper[index], ref lower[index], cos, sin);
            }
        }

        TensorPrimitives.MultiplyAdd(_basis[^1], coordinates[_normals.Count], outside, outside);
        _basis.RemoveAt(_normals.Count);
    }
}
