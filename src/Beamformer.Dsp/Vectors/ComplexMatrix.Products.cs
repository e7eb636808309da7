using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Beamformer.Dsp.Vectors;

/// <summary>The product of two matrices, which making a fit spends most of its time in.</summary>
internal sealed partial class ComplexMatrix
{
    // Two panels of this many columns stay in the second-level cache.
    private const int BlockColumns = 256;

    // Their eight sums, with what they are made of, fit in sixteen registers.
    private const int TileColumns = 4;

    /// <summary>Adds left·rightᴴ. With <paramref name="lowerOnly"/>, the panels above the diagonal are left alone.</summary>
    public void AddProductWithAdjoint(ComplexMatrix left, ComplexMatrix right, bool lowerOnly, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((left.Rows, right.Rows, right.Columns), (Rows, Columns, left.Columns), nameof(left));
        for (var first = 0; first < left.Columns; first += BlockColumns)
        {
            var length = Math.Min(BlockColumns, left.Columns - first);
            for (var row = 0; row < Rows; row += PanelRows)
            {
                cancellation.ThrowIfCancellationRequested();
                var block = new Block(left, right, row, first, length, lowerOnly ? Math.Min(Columns, row + PanelRows) : Columns);
                switch (VectorBits)
                {
                    case 512:
                        AddBlock<Lanes512<float>>(block);
                        break;
                    case 256:
                        AddBlock<Lanes256<float>>(block);
                        break;
                    default:
                        AddBlock<Lanes128<float>>(block);
                        break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTerm<TLanes>(ref TLanes sumRe, ref TLanes sumIm, TLanes re, TLanes im, TLanes minusRe, ref float other)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var otherRe = TLanes.All(other);
        var otherIm = TLanes.All(Unsafe.Add(ref other, PanelRows));
        sumRe = TLanes.MulAdd(im, otherIm, TLanes.MulAdd(re, otherRe, sumRe));
        sumIm = TLanes.MulAdd(minusRe, otherIm, TLanes.MulAdd(im, otherRe, sumIm));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock<TLanes>(in Block block)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var floats = block.Length * ColumnFloats;
        ReadOnlySpan<float> left = block.Left._storage.AsSpan(block.Left.IndexOf(block.Row, block.First), floats);
        for (var column = 0; column < block.EndColumn; column += TileColumns)
        {
            ref var right = ref MemoryMarshal.GetReference(block.Right._storage.AsSpan(block.Right.IndexOf(column, block.First)));
            for (var lane = 0; lane < PanelRows; lane += TLanes.Count)
            {
                TLanes re0 = default,
                    im0 = default,
                    re1 = default,
                    im1 = default,
                    re2 = default,
                    im2 = default,
                    re3 = default,
                    im3 = default;
                for (var index = 0; index < floats; index += ColumnFloats)
                {
                    var re = TLanes.Load(left, index + lane);
                    var im = TLanes.Load(left, index + lane + PanelRows);
                    var minusRe = default(TLanes) - re;
                    ref var others = ref Unsafe.Add(ref right, index);
                    AddTerm(ref re0, ref im0, re, im, minusRe, ref others);
                    AddTerm(ref re1, ref im1, re, im, minusRe, ref Unsafe.Add(ref others, 1));
                    AddTerm(ref re2, ref im2, re, im, minusRe, ref Unsafe.Add(ref others, 2));
                    AddTerm(ref re3, ref im3, re, im, minusRe, ref Unsafe.Add(ref others, 3));
                }

                AddTo(block.Row + lane, column, re0, im0);
                AddTo(block.Row + lane, column + 1, re1, im1);
                AddTo(block.Row + lane, column + 2, re2, im2);
                AddTo(block.Row + lane, column + 3, re3, im3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTo<TLanes>(int row, int column, TLanes real, TLanes imaginary)
        where TLanes : struct, ILanes<TLanes, float>
    {
        // A tile may reach into the zeros that pad the other matrix.
        if (column < Columns)
        {
            var index = IndexOf(row, column);
            (TLanes.Load(_storage, index) + real).Store(_storage, index);
            (TLanes.Load(_storage, index + PanelRows) + imaginary).Store(_storage, index + PanelRows);
        }
    }

    /// <summary>One panel of the product, summed over some of the columns that the two factors share.</summary>
    private readonly record struct Block(ComplexMatrix Left, ComplexMatrix Right, int Row, int First, int Length, int EndColumn);
}
