using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>Sums over short rows that are padded to whole vectors. Complex ones are laid out as a <see cref="SplitRow"/>.</summary>
internal abstract class RowKernels<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static RowKernels<T> For(int vectorBits) =>
        vectorBits switch
        {
            512 => new Of<Lanes512<T>>(),
            256 => new Of<Lanes256<T>>(),
            _ => new Of<Lanes128<T>>(),
        };

    /// <summary>Σ row·vector, of reals.</summary>
    public abstract T Dot(ReadOnlySpan<T> row, ReadOnlySpan<T> vector);

    /// <summary>The same for each of several rows that follow one another.</summary>
    public abstract void Dots(ReadOnlySpan<T> rows, ReadOnlySpan<T> vector, Span<T> dots);

    /// <summary>vector −= Σ share·row.</summary>
    public abstract void Subtract(ReadOnlySpan<T> rows, ReadOnlySpan<T> shares, Span<T> vector);

    /// <summary>Rotates each pair of values of two rows.</summary>
    public abstract void Turn(Span<T> first, Span<T> second, T cos, T sin);

    /// <summary>Σ row·vector, of complex values.</summary>
    public abstract Complex Apply(ReadOnlySpan<T> row, ReadOnlySpan<T> vector);

    /// <summary>sums += scale·conj(row).</summary>
    public abstract void AddConjugate(ReadOnlySpan<T> row, Complex scale, Span<T> sums);

    /// <summary>Σ |value|²·weight, over complex rows that follow one another.</summary>
    public abstract T SumPowers(ReadOnlySpan<T> rows, ReadOnlySpan<T> weights);

    private sealed class Of<TLanes> : RowKernels<T>
        where TLanes : struct, ILanes<TLanes, T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override T Dot(ReadOnlySpan<T> row, ReadOnlySpan<T> vector)
        {
            row = row[..vector.Length];
            TLanes even = default,
                odd = default;
            for (var index = 0; index < vector.Length; index += 2 * TLanes.Count)
            {
                even = TLanes.MulAdd(TLanes.Load(row, index), TLanes.Load(vector, index), even);
                odd = TLanes.MulAdd(TLanes.Load(row, index + TLanes.Count), TLanes.Load(vector, index + TLanes.Count), odd);
            }

            return (even + odd).Sum();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Dots(ReadOnlySpan<T> rows, ReadOnlySpan<T> vector, Span<T> dots)
        {
            var length = vector.Length;
            var row = 0;
            for (; row + 4 <= dots.Length; row += 4)
            {
                var four = rows.Slice(row * length, 4 * length);
                TLanes first = default,
                    second = default,
                    third = default,
                    fourth = default;
                for (var index = 0; index < length; index += TLanes.Count)
                {
                    var values = TLanes.Load(vector, index);
                    first = TLanes.MulAdd(TLanes.Load(four, index), values, first);
                    second = TLanes.MulAdd(TLanes.Load(four, length + index), values, second);
                    third = TLanes.MulAdd(TLanes.Load(four, (2 * length) + index), values, third);
                    fourth = TLanes.MulAdd(TLanes.Load(four, (3 * length) + index), values, fourth);
                }

                dots[row] = first.Sum();
                dots[row + 1] = second.Sum();
                dots[row + 2] = third.Sum();
                dots[row + 3] = fourth.Sum();
            }

            for (; row < dots.Length; row++)
            {
                dots[row] = Dot(rows[(row * length)..], vector);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Subtract(ReadOnlySpan<T> rows, ReadOnlySpan<T> shares, Span<T> vector)
        {
            var length = vector.Length;
            rows = rows[..(shares.Length * length)];
            for (var index = 0; index < length; index += 2 * TLanes.Count)
            {
                TLanes even = default,
                    odd = default;
                for (int row = 0, place = index; row < shares.Length; row++, place += length)
                {
                    var share = TLanes.All(shares[row]);
                    even = TLanes.MulAdd(TLanes.Load(rows, place), share, even);
                    odd = TLanes.MulAdd(TLanes.Load(rows, place + TLanes.Count), share, odd);
                }

                (TLanes.Load(vector, index) - even).Store(vector, index);
                (TLanes.Load(vector, index + TLanes.Count) - odd).Store(vector, index + TLanes.Count);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Turn(Span<T> first, Span<T> second, T cos, T sin)
        {
            second = second[..first.Length];
            var (cosines, sines) = (TLanes.All(cos), TLanes.All(sin));
            for (var index = 0; index < first.Length; index += TLanes.Count)
            {
                var upper = TLanes.Load(first, index);
                var lower = TLanes.Load(second, index);
                TLanes.MulAdd(cosines, upper, sines * lower).Store(first, index);
                ((cosines * lower) - (sines * upper)).Store(second, index);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Complex Apply(ReadOnlySpan<T> row, ReadOnlySpan<T> vector)
        {
            row = row[..vector.Length];
            var half = vector.Length / 2;
            TLanes reRe = default,
                imIm = default,
                reIm = default,
                imRe = default;
            for (var index = 0; index < half; index += TLanes.Count)
            {
                var rowRe = TLanes.Load(row, index);
                var rowIm = TLanes.Load(row, half + index);
                var re = TLanes.Load(vector, index);
                var im = TLanes.Load(vector, half + index);
                reRe = TLanes.MulAdd(rowRe, re, reRe);
                imIm = TLanes.MulAdd(rowIm, im, imIm);
                reIm = TLanes.MulAdd(rowRe, im, reIm);
                imRe = TLanes.MulAdd(rowIm, re, imRe);
            }

            return new Complex(double.CreateTruncating((reRe - imIm).Sum()), double.CreateTruncating((reIm + imRe).Sum()));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void AddConjugate(ReadOnlySpan<T> row, Complex scale, Span<T> sums)
        {
            row = row[..sums.Length];
            var half = sums.Length / 2;
            var re = TLanes.All(T.CreateTruncating(scale.Real));
            var im = TLanes.All(T.CreateTruncating(scale.Imaginary));
            for (var index = 0; index < half; index += TLanes.Count)
            {
                var rowRe = TLanes.Load(row, index);
                var rowIm = TLanes.Load(row, half + index);
                TLanes.MulAdd(re, rowRe, TLanes.MulAdd(im, rowIm, TLanes.Load(sums, index))).Store(sums, index);
                (TLanes.MulAdd(im, rowRe, TLanes.Load(sums, half + index)) - (re * rowIm)).Store(sums, half + index);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override T SumPowers(ReadOnlySpan<T> rows, ReadOnlySpan<T> weights)
        {
            var half = weights.Length;
            TLanes sum = default;
            for (var first = 0; first + (2 * half) <= rows.Length; first += 2 * half)
            {
                for (var index = 0; index < half; index += TLanes.Count)
                {
                    var re = TLanes.Load(rows, first + index);
                    var im = TLanes.Load(rows, first + half + index);
                    sum = TLanes.MulAdd(TLanes.MulAdd(re, re, im * im), TLanes.Load(weights, index), sum);
                }
            }

            return sum.Sum();
        }
    }
}
