using System.Numerics;
using System.Numerics.Tensors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The shortest vector x that meets linear conditions which are given one at a time, by Goldfarb and Idnani's dual method. Its length only
/// grows, so a caller can stop as soon as it costs too much, and conditions that are nearly alike do not slow it.
/// </summary>
internal sealed class LeastChange<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int FirstCapacity = 256;

    // A normal with less of its squared length outside the span of the others adds nothing new.
    private const double CutDependence = 1e-10;

    // What is left out of a held normal changes a null's depth by less than the codes do.
    private const double HeldDependence = 1e-6;

    // With less than this of its squared length left, a normal is cleared of the others again, for what rounding has left of them.
    private const double CleanShare = 0.02;

    private readonly int _length;
    private readonly RowKernels<T> _kernels;
    private readonly AlignedRows<T> _vectors;

    // Orthonormal: what must not change, and then the span of the cuts that bind.
    private AlignedRows<T> _basis;
    private int _held;
    private int _cuts;

    // For each cut that binds: its normal in that basis, which makes a triangle, and its multiplier. The next normal is the new cut's.
    private double[][] _normals = [];
    private readonly double[] _multipliers;
    private readonly double[] _shares;
    private readonly T[] _along;

    public LeastChange(int length, int vectorBits)
    {
        _length = length;
        _kernels = RowKernels<T>.For(vectorBits);
        _vectors = new AlignedRows<T>(2, length);
        _basis = new AlignedRows<T>(0, length);
        _multipliers = new double[length + 1];
        _shares = new double[length + 1];
        _along = new T[length + 1];
        Grow(FirstCapacity);
    }

    public ReadOnlySpan<T> Change => _vectors[0][.._length];

    /// <summary>The square of the change's length.</summary>
    public double Power => PowerOf(_vectors[0]);

    /// <summary>The part of the new normal that is outside the basis.</summary>
    private Span<T> Outside => _vectors[1];

    /// <summary>Forgets every condition.</summary>
    public void Reset()
    {
        _held = 0;
        _cuts = 0;
        _vectors[0].Clear();
    }

    /// <summary>Keeps normal·x at 0. It must come before any cut.</summary>
    public void Hold(ReadOnlySpan<T> normal)
    {
        var (whole, left) = Separate(normal);
        if (left > HeldDependence * whole)
        {
            Append(left);
            _held++;
        }
    }

    /// <summary>Starts from as much of a change as leaves alone what is held. It must come between the holds and the cuts.</summary>
    public void Shift(ReadOnlySpan<T> change)
    {
        Separate(change);
        Outside.CopyTo(_vectors[0]);
    }

    /// <summary>Lowers normal·x by <paramref name="excess"/>, and keeps it there or below. False if the earlier conditions forbid that.</summary>
    public bool Cut(ReadOnlySpan<T> normal, double excess)
    {
        var (whole, freedom) = Separate(normal);
        var multiplier = 0.0;
        while (true)
        {
            var wholeStep = freedom > CutDependence * whole ? excess / freedom : double.PositiveInfinity;
            FindShares();
            var (released, partStep) = FirstReleased();
            var step = Math.Min(wholeStep, partStep);
            if (!double.IsFinite(step))
            {
                return false;
            }

            _kernels.Subtract(Outside, [T.CreateTruncating(step)], _vectors[0]);
            excess -= step * freedom;
            multiplier += step;
            for (var cut = 0; cut < _cuts; cut++)
            {
                _multipliers[cut] = double.MaxNative(0, _multipliers[cut] - (step * _shares[cut]));
            }

            if (wholeStep <= partStep)
            {
                Append(freedom);
                _normals[_cuts][_cuts] = Math.Sqrt(freedom);
                _multipliers[_cuts++] = multiplier;
                return true;
            }

            Release(released);
            freedom = PowerOf(Outside);
        }
    }

    private double PowerOf(ReadOnlySpan<T> vector) => double.CreateTruncating(_kernels.Dot(vector, vector));

    /// <summary>Parts a normal into its coordinates and what is outside the basis, and gives its squared length and that of the latter.</summary>
    private (double Whole, double Left) Separate(ReadOnlySpan<T> normal)
    {
        if (_held + _cuts == _basis.Count)
        {
            Grow(2 * _basis.Count);
        }

        normal.CopyTo(Outside);
        var coordinates = _normals[_cuts].AsSpan(0, _cuts);
        coordinates.Clear();
        var whole = PowerOf(Outside);
        var left = RemoveBasis(coordinates);
        return (whole, left < CleanShare * whole ? RemoveBasis(coordinates) : left);
    }

    private double RemoveBasis(Span<double> coordinates)
    {
        var along = _along.AsSpan(0, _held + _cuts);
        var basis = _basis.Range(0, along.Length);
        _kernels.Dots(basis, Outside, along);
        _kernels.Subtract(basis, along, Outside);
        for (var cut = 0; cut < coordinates.Length; cut++)
        {
            coordinates[cut] += double.CreateTruncating(along[_held + cut]);
        }

        return PowerOf(Outside);
    }

    private void Append(double power) =>
        TensorPrimitives.Multiply(Outside, T.CreateTruncating(1 / Math.Sqrt(power)), _basis[_held + _cuts]);

    private void Grow(int wanted)
    {
        var capacity = Math.Min(wanted, _length + 1);
        var basis = new AlignedRows<T>(capacity, _length);
        _basis.Range(0, _basis.Count).CopyTo(basis.Range(0, capacity));
        _basis = basis;
        Array.Resize(ref _normals, capacity);
        for (var cut = 0; cut < capacity; cut++)
        {
            Array.Resize(ref _normals[cut], capacity);
        }
    }

    /// <summary>Finds the sum of the binding normals that has the new one's coordinates.</summary>
    private void FindShares()
    {
        var shares = _shares.AsSpan(0, _cuts);
        _normals[_cuts].AsSpan(0, _cuts).CopyTo(shares);
        for (var cut = shares.Length - 1; cut >= 0; cut--)
        {
            var normal = _normals[cut];
            var share = shares[cut] *= 1 / normal[cut];
            var row = 0;
            for (; row + Vector<double>.Count <= cut; row += Vector<double>.Count)
            {
                (new Vector<double>(_shares, row) - (share * new Vector<double>(normal, row))).CopyTo(_shares, row);
            }

            for (; row < cut; row++)
            {
                shares[row] -= share * normal[row];
            }
        }
    }

    /// <summary>The cut that would first stop binding, and after how long a step.</summary>
    private (int Cut, double Step) FirstReleased()
    {
        var first = (Cut: -1, Step: double.MaxValue);
        for (var cut = 0; cut < _cuts; cut++)
        {
            // No multiplier is negative, so this passes over the cuts whose shares are.
            if (_multipliers[cut] < first.Step * _shares[cut])
            {
                first = (cut, _multipliers[cut] / _shares[cut]);
            }
        }

        return first.Cut < 0 ? (-1, double.PositiveInfinity) : first;
    }

    /// <summary>Drops a cut, and turns the basis until the rest are a triangle again. The direction that comes free joins the new normal.</summary>
    private void Release(int released)
    {
        var spare = _normals[released];
        for (var cut = released; cut < _cuts; cut++)
        {
            _normals[cut] = _normals[cut + 1];
            _multipliers[cut] = _multipliers[cut + 1];
        }

        _normals[_cuts--] = spare;
        for (var row = released; row < _cuts; row++)
        {
            var (upper, lower) = (_normals[row][row], _normals[row][row + 1]);
            var perSize = 1 / Math.Sqrt((upper * upper) + (lower * lower));
            var (cos, sin) = (upper * perSize, lower * perSize);
            for (var cut = row; cut <= _cuts; cut++)
            {
                var normal = _normals[cut];
                (normal[row], normal[row + 1]) = (
                    (cos * normal[row]) + (sin * normal[row + 1]),
                    (cos * normal[row + 1]) - (sin * normal[row])
                );
            }

            _kernels.Turn(_basis[_held + row], _basis[_held + row + 1], T.CreateTruncating(cos), T.CreateTruncating(sin));
        }

        _kernels.Subtract(_basis[_held + _cuts], [T.CreateTruncating(-_normals[_cuts][_cuts])], Outside);
    }
}
