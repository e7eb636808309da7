using System.Numerics;
using System.Runtime.CompilerServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>
/// A complex matrix of floats, laid out for multiplying vectors. Rows are kept in panels, a column after another, so a product reads
/// memory straight through and needs no sums across lanes. Once it is filled, it is safe to share between threads.
/// </summary>
internal sealed partial class ComplexMatrix
{
    private const int PanelRows = Lanes.Block;
    private const int ColumnFloats = 2 * PanelRows;

    // For each panel and column: the real parts, then the imaginary ones.
    private readonly float[] _storage;
    private readonly int _first;

    public ComplexMatrix(int rows, int columns, int vectorBits)
    {
        Rows = rows;
        Columns = columns;
        VectorBits = vectorBits;

        // Pinned, so that it stays on its cache lines.
        _storage = GC.AllocateArray<float>(checked((2 * PaddedRows * columns) + (Lanes.LineBytes / sizeof(float))), pinned: true);
        _first = Lanes.ToLineStart<float>(_storage);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int VectorBits { get; }

    /// <summary>How long the spans for a product must be.</summary>
    public int PaddedRows => Lanes.Padded(Rows);

    public long SizeBytes => (long)sizeof(float) * _storage.Length;

    public Complex this[int row, int column]
    {
        get
        {
            var index = IndexOf(row, column);
            return new Complex(_storage[index], _storage[index + PanelRows]);
        }
        set
        {
            var index = IndexOf(row, column);
            _storage[index] = (float)value.Real;
            _storage[index + PanelRows] = (float)value.Imaginary;
        }
    }

    public void SetRow(int row, ReadOnlySpan<Complex> values, double scale)
    {
        for (var column = 0; column < values.Length; column++)
        {
            this[row, column] = scale * values[column];
        }
    }

    public void SetColumn(int column, ReadOnlySpan<Complex> values, Complex scale)
    {
        for (var first = 0; first < values.Length; first += PanelRows)
        {
            var parts = _storage.AsSpan(IndexOf(first, column), ColumnFloats);
            for (var row = 0; row < Math.Min(PanelRows, values.Length - first); row++)
            {
                var value = scale * values[first + row];
                parts[row] = (float)value.Real;
                parts[PanelRows + row] = (float)value.Imaginary;
            }
        }
    }

    public ComplexMatrix Transposed()
    {
        var transposed = new ComplexMatrix(Columns, Rows, VectorBits);
        for (var column = 0; column < Columns; column++)
        {
            for (var row = 0; row < Rows; row++)
            {
                transposed[column, row] = this[row, column];
            }
        }

        return transposed;
    }

    public ComplexMatrix Copy()
    {
        var copy = new ComplexMatrix(Rows, Columns, VectorBits);
        _storage.AsSpan(_first, 2 * PaddedRows * Columns).CopyTo(copy._storage.AsSpan(copy._first));
        return copy;
    }

    public ComplexMatrix WithColumns(int[] columns)
    {
        var chosen = new ComplexMatrix(Rows, columns.Length, VectorBits);
        for (var row = 0; row < Rows; row += PanelRows)
        {
            foreach (var (place, column) in columns.Index())
            {
                _storage.AsSpan(IndexOf(row, column), ColumnFloats).CopyTo(chosen._storage.AsSpan(chosen.IndexOf(row, place)));
            }
        }

        return chosen;
    }

    public void Clear() => Array.Clear(_storage);

    /// <summary>product = matrix · vector.</summary>
    public void Multiply(SplitVector vector, SplitVector product) => Multiply(new Part(0, Rows, 0, Columns), vector, product);

    /// <summary>The same for the panel that starts at a row, and as many columns from one on as the vector has.</summary>
    public void MultiplyPanel(int firstRow, int firstColumn, SplitVector vector, SplitVector product) =>
        Multiply(new Part(firstRow, PanelRows, firstColumn, vector.Count), vector, product);

    /// <summary>For each row, Σ |value|²·weight.</summary>
    public void SumPowers(ReadOnlySpan<float> weights, Span<float> sums)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, PaddedRows, nameof(sums));
        switch (VectorBits)
        {
            case 512:
                SumPowers<Lanes512<float>>(weights[..Columns], sums);
                break;
            case 256:
                SumPowers<Lanes256<float>>(weights[..Columns], sums);
                break;
            default:
                SumPowers<Lanes128<float>>(weights[..Columns], sums);
                break;
        }
    }

    private int IndexOf(int row, int column) => _first + (((row / PanelRows * Columns) + column) * ColumnFloats) + (row % PanelRows);

    private void Multiply(Part part, SplitVector vector, SplitVector product)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(product.Real.Length, part.Rows, nameof(product));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(part.FirstColumn + part.Columns, Columns, nameof(vector));
        switch (VectorBits)
        {
            case 512:
                Multiply<Lanes512<float>>(part, vector, product);
                break;
            case 256:
                Multiply<Lanes256<float>>(part, vector, product);
                break;
            default:
                Multiply<Lanes128<float>>(part, vector, product);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply<TLanes>(Part part, SplitVector vector, SplitVector product)
        where TLanes : struct, ILanes<TLanes, float>
    {
        ReadOnlySpan<float> values = _storage;
        ReadOnlySpan<float> real = vector.Real.AsSpan(0, part.Columns);
        ReadOnlySpan<float> imaginary = vector.Imaginary.AsSpan(0, real.Length);
        for (var row = 0; row < part.Rows; row += 2 * TLanes.Count)
        {
            ProductSums<TLanes> upper = default,
                lower = default;
            var index = IndexOf(part.FirstRow + row, part.FirstColumn);
            for (var column = 0; column < real.Length; column++, index += ColumnFloats)
            {
                var re = TLanes.All(real[column]);
                var im = TLanes.All(imaginary[column]);
                upper.Add(TLanes.Load(values, index), TLanes.Load(values, index + PanelRows), re, im);
                lower.Add(TLanes.Load(values, index + TLanes.Count), TLanes.Load(values, index + TLanes.Count + PanelRows), re, im);
            }

            upper.Store(product, row);
            lower.Store(product, row + TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPowers<TLanes>(ReadOnlySpan<float> weights, Span<float> sums)
        where TLanes : struct, ILanes<TLanes, float>
    {
        ReadOnlySpan<float> values = _storage;
        for (var row = 0; row < Rows; row += 2 * TLanes.Count)
        {
            TLanes upper = default,
                lower = default;
            var index = IndexOf(row, 0);
            for (var column = 0; column < weights.Length; column++, index += ColumnFloats)
            {
                var weight = TLanes.All(weights[column]);
                upper = TLanes.MulAdd(PowerAt<TLanes>(values, index), weight, upper);
                lower = TLanes.MulAdd(PowerAt<TLanes>(values, index + TLanes.Count), weight, lower);
            }

            upper.Store(sums, row);
            lower.Store(sums, row + TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes PowerAt<TLanes>(ReadOnlySpan<float> values, int index)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var re = TLanes.Load(values, index);
        var im = TLanes.Load(values, index + PanelRows);
        return TLanes.MulAdd(re, re, im * im);
    }

    private readonly record struct Part(int FirstRow, int Rows, int FirstColumn, int Columns);
}
