using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Patterns;

/// <summary>
/// A sphere's far field as a harmonic series: the weights' own coefficients, times the mode strengths. That gives the radiated
/// power by Parseval's theorem, and a whole grid far faster than a sum over the elements in each direction.
/// </summary>
internal abstract class FieldSpectrum
{
    /// <summary>The mean of |D|² over the sphere.</summary>
    public double MeanPower { get; private protected init; }

    public static FieldSpectrum Of(
        AntennaArray array,
        double frequencyHz,
        double[] driveReal,
        double[] driveImaginary,
        int vectorBits,
        CancellationToken cancellation
    ) =>
        vectorBits switch
        {
            512 => new FieldSpectrum<Lanes512<double>>(array, frequencyHz, driveReal, driveImaginary, cancellation),
            256 => new FieldSpectrum<Lanes256<double>>(array, frequencyHz, driveReal, driveImaginary, cancellation),
            _ => new FieldSpectrum<Lanes128<double>>(array, frequencyHz, driveReal, driveImaginary, cancellation),
        };

    /// <summary>
    /// D on thetaSteps + 1 rows of 2·thetaSteps columns, from the north pole. Apart, the rows stay out of the large-object heap.
    /// </summary>
    public abstract Complex[][] Synthesise(int thetaSteps);
}

internal sealed class FieldSpectrum<TLanes> : FieldSpectrum
    where TLanes : struct, ILanes<TLanes, double>
{
    // This many elements' working values stay in the first-level cache.
    private const int ChunkElements = 416;

    private readonly int _maxDegree;
    private readonly ScaledLegendre _legendre;

    // D = Σ_m Σ_l q_lm(cos θ)·sin^m θ·(C_lm·cos mφ + S_lm·sin mφ) for m ≥ 0. _terms[m][l − m] holds C_lm and S_lm.
    private readonly (Complex Cos, Complex Sin)[][] _terms;

    public FieldSpectrum(
        AntennaArray array,
        double frequencyHz,
        double[] driveReal,
        double[] driveImaginary,
        CancellationToken cancellation
    )
    {
        var betaA = array.BetaA(frequencyHz);
        _maxDegree = array.Element.LastRadiatingDegree(betaA);
        _legendre = ScaledLegendre.UpTo(_maxDegree);
        _terms = [.. Enumerable.Range(0, _maxDegree + 1).Select(m => new (Complex, Complex)[_maxDegree + 1 - m])];
        var scratch = new double[9 * ChunkElements];
        for (var first = 0; first < array.Count; first += ChunkElements)
        {
            cancellation.ThrowIfCancellationRequested();
            Project(array, driveReal, driveImaginary, first, scratch);
        }

        var strengths = array.Element.ModeStrengthsCancellably(betaA, _maxDegree, cancellation);
        for (var m = 0; m <= _maxDegree; m++)
        {
            var (bothSigns, scales) = (m == 0 ? 1 : 2, _legendre[m].Scale);
            for (var l = m; l <= _maxDegree; l++)
            {
                ref var term = ref _terms[m][l - m];
                var factor = bothSigns * 4 * Math.PI / array.Count * scales[l] * strengths[l];
                Complex cos = factor * term.Cos,
                    sin = factor * term.Sin;
                MeanPower += (cos.Power() + sin.Power()) / (bothSigns * 4 * Math.PI);
                term = (scales[l] * cos, scales[l] * sin);
            }
        }
    }

    public override Complex[][] Synthesise(int thetaSteps)
    {
        int columns = 2 * thetaSteps,
            half = thetaSteps + 1,
            padded = Lanes.Padded(half),
            orders = _maxDegree + 1;
        var turn = new (double Sin, double Cos)[columns];
        for (var k = 0; k < columns; k++)
        {
            turn[k] = double.SinCosPi((double)k / thetaSteps);
        }

        // The cosines and then the sines of m·φ for each m, and for each m four rows of ring coefficients.
        var rented = ArrayPool<double>.Shared.Rent(((6 * orders) + 4) * padded);
        Span<double> waves = rented.AsSpan(0, 2 * orders * padded),
            rings = rented.AsSpan(waves.Length, 4 * orders * padded),
            sums = rented.AsSpan(6 * orders * padded);
        for (var m = 0; m < orders; m++)
        {
            for (int k = 0, angle = 0; k < padded; k++, angle += m % columns, angle -= angle >= columns ? columns : 0)
            {
                (waves[(((2 * m) + 1) * padded) + k], waves[(2 * m * padded) + k]) = turn[angle];
            }
        }

        SumDegrees(cosTheta: waves.Slice(2 * padded, padded), sinTheta: waves.Slice(3 * padded, padded), rings);
        var field = new Complex[half][];
        for (var row = 0; row < half; row++)
        {
            SumOrders(waves, rings[row..], padded, sums, field[row] = GC.AllocateUninitializedArray<Complex>(columns));
        }

        ArrayPool<double>.Shared.Return(rented);
        return field;
    }

    /// <summary>Adds Σ w_i·q_lm(z_i)·(x_i + jy_i)^m over one chunk of elements to every term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(AntennaArray array, double[] driveReal, double[] driveImaginary, int first, Span<double> scratch)
    {
        // The products of the drive's re and im with the wave's cosine and sine turn together as m rises.
        const int X = 0,
            Y = ChunkElements,
            Z = 2 * Y,
            CosRe = 3 * Y,
            CosIm = 4 * Y,
            SinRe = 5 * Y,
            SinIm = 6 * Y,
            Current = 7 * Y,
            LessPrevious = 8 * Y;
        var count = Math.Min(ChunkElements, array.Count - first);
        scratch.Clear();
        for (var i = 0; i < count; i++)
        {
            (scratch[X + i], scratch[Y + i], scratch[Z + i]) = array.Normals[first + i].Unit;
            (scratch[CosRe + i], scratch[CosIm + i]) = (driveReal[first + i], driveImaginary[first + i]);
        }

        for (var m = 0; m <= _maxDegree; m++)
        {
            scratch.Slice(Current, ChunkElements).Fill(1);
            scratch.Slice(LessPrevious, ChunkElements).Clear();
            var (terms, rises) = (_terms[m], _legendre[m].Rise);
            for (var index = 0; index < terms.Length; index++)
            {
                TLanes rise = TLanes.All(rises[m + index + 1]),
                    cosRe = default,
                    cosIm = default,
                    sinRe = default,
                    sinIm = default;
                for (var i = 0; i < count; i += TLanes.Count)
                {
                    var current = TLanes.Load(scratch, Current + i);
                    cosRe = TLanes.MulAdd(current, TLanes.Load(scratch, CosRe + i), cosRe);
                    cosIm = TLanes.MulAdd(current, TLanes.Load(scratch, CosIm + i), cosIm);
                    sinRe = TLanes.MulAdd(current, TLanes.Load(scratch, SinRe + i), sinRe);
                    sinIm = TLanes.MulAdd(current, TLanes.Load(scratch, SinIm + i), sinIm);
                    TLanes
                        .MulAdd(rise * TLanes.Load(scratch, Z + i), current, TLanes.Load(scratch, LessPrevious + i))
                        .Store(scratch, Current + i);
                    (default(TLanes) - current).Store(scratch, LessPrevious + i);
                }

                terms[index].Cos += new Complex(cosRe.Sum(), cosIm.Sum());
                terms[index].Sin += new Complex(sinRe.Sum(), sinIm.Sum());
            }

            for (var i = 0; i < count; i += TLanes.Count)
            {
                TLanes x = TLanes.Load(scratch, X + i),
                    y = TLanes.Load(scratch, Y + i);
                for (var part = i; part <= i + ChunkElements; part += ChunkElements)
                {
                    TLanes cos = TLanes.Load(scratch, CosRe + part),
                        sin = TLanes.Load(scratch, SinRe + part);
                    ((cos * x) - (sin * y)).Store(scratch, CosRe + part);
                    TLanes.MulAdd(sin, x, cos * y).Store(scratch, SinRe + part);
                }
            }
        }
    }

    /// <summary>Sums over l, to give each ring of equal θ its Fourier coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumDegrees(ReadOnlySpan<double> cosTheta, ReadOnlySpan<double> sinTheta, Span<double> rings)
    {
        var padded = cosTheta.Length;
        for (var start = 0; start < padded; start += TLanes.Count)
        {
            TLanes z = TLanes.Load(cosTheta, start),
                sinePower = TLanes.All(1);
            for (var m = 0; m <= _maxDegree; m++)
            {
                var (terms, rises) = (_terms[m], _legendre[m].Rise);
                TLanes lessPrevious = default,
                    current = sinePower,
                    cosRe = default,
                    cosIm = default,
                    sinRe = default,
                    sinIm = default;
                for (var index = 0; index < terms.Length; index++)
                {
                    ref readonly var term = ref terms[index];
                    cosRe = TLanes.MulAdd(current, TLanes.All(term.Cos.Real), cosRe);
                    cosIm = TLanes.MulAdd(current, TLanes.All(term.Cos.Imaginary), cosIm);
                    sinRe = TLanes.MulAdd(current, TLanes.All(term.Sin.Real), sinRe);
                    sinIm = TLanes.MulAdd(current, TLanes.All(term.Sin.Imaginary), sinIm);
                    var next = TLanes.MulAdd(z * TLanes.All(rises[m + index + 1]), current, lessPrevious);
                    lessPrevious = default(TLanes) - current;
                    current = next;
                }

                var at = (4 * m * padded) + start;
                cosRe.Store(rings, at);
                cosIm.Store(rings, at + padded);
                sinRe.Store(rings, at + (2 * padded));
                sinIm.Store(rings, at + (3 * padded));
                sinePower *= TLanes.Load(sinTheta, start);
            }
        }
    }

    /// <summary>Sums one ring over m. φ and −φ share their cosine sum, and their sine sums differ only in sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOrders(ReadOnlySpan<double> waves, ReadOnlySpan<double> ring, int padded, Span<double> sums, Span<Complex> row)
    {
        var half = (row.Length / 2) + 1;
        Span<(double CosRe, double CosIm, double SinRe, double SinIm)> terms = stackalloc (double, double, double, double)[_maxDegree + 1];
        for (var m = 0; m < terms.Length; m++)
        {
            terms[m] = (ring[4 * m * padded], ring[((4 * m) + 1) * padded], ring[((4 * m) + 2) * padded], ring[((4 * m) + 3) * padded]);
        }

        for (var start = 0; start < half; start += TLanes.Count)
        {
            TLanes evenRe = default,
                evenIm = default,
                oddRe = default,
                oddIm = default;
            var wave = start;
            foreach (ref readonly var term in terms)
            {
                TLanes cos = TLanes.Load(waves, wave),
                    sin = TLanes.Load(waves, wave + padded);
                evenRe = TLanes.MulAdd(cos, TLanes.All(term.CosRe), evenRe);
                evenIm = TLanes.MulAdd(cos, TLanes.All(term.CosIm), evenIm);
                oddRe = TLanes.MulAdd(sin, TLanes.All(term.SinRe), oddRe);
                oddIm = TLanes.MulAdd(sin, TLanes.All(term.SinIm), oddIm);
                wave += 2 * padded;
            }

            (evenRe + oddRe).Store(sums, start);
            (evenIm + oddIm).Store(sums, start + padded);
            (evenRe - oddRe).Store(sums, start + (2 * padded));
            (evenIm - oddIm).Store(sums, start + (3 * padded));
        }

        for (var k = 0; k < half; k++)
        {
            row[k == 0 ? 0 : row.Length - k] = new Complex(sums[k + (2 * padded)], sums[k + (3 * padded)]);
            row[k] = new Complex(sums[k], sums[k + padded]);
        }
    }
}
