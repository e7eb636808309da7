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

    private const int LineDoubles = Lanes.LineBytes / sizeof(double);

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
        Span<double> scratch = new double[(9 * ChunkElements) + LineDoubles];
        scratch = scratch[Lanes.ToLineStart(scratch)..];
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

    /// <summary>The orders m, with a zero one added if they do not pair off.</summary>
    private int PairedOrders => (_maxDegree + 2) / 2 * 2;

    public override Complex[][] Synthesise(int thetaSteps)
    {
        var turn = new (double Sin, double Cos)[2 * thetaSteps];
        for (var step = 0; step < turn.Length; step++)
        {
            turn[step] = double.SinCosPi((double)step / thetaSteps);
        }

        // The first quarter of a ring's columns gives the rest by symmetry.
        var quarter = (thetaSteps / 2) + 1;
        var waveCount = 2 * PairedOrders * Lanes.Padded(quarter);
        var ringCount = 4 * PairedOrders * TLanes.Count;
        var rented = ArrayPool<double>.Shared.Rent(waveCount + ringCount + LineDoubles);
        var waves = rented.AsSpan(Lanes.ToLineStart<double>(rented), waveCount + ringCount);
        var rings = waves[waveCount..];
        rings.Clear();
        FillWaves(turn, quarter, waves);

        // A vector of rings at a time, so that their coefficients and one vector of columns' waves stay in the first-level cache.
        var field = new Complex[thetaSteps + 1][];
        for (var firstRow = 0; firstRow < field.Length; firstRow += TLanes.Count)
        {
            var rows = field.AsSpan(firstRow, Math.Min(TLanes.Count, field.Length - firstRow));
            foreach (ref var row in rows)
            {
                row = GC.AllocateUninitializedArray<Complex>(turn.Length);
            }

            SumDegrees(turn.AsSpan(firstRow, rows.Length), rings);
            for (var firstColumn = 0; firstColumn < quarter; firstColumn += TLanes.Count)
            {
                SumOrders(waves.Slice(2 * PairedOrders * firstColumn, 2 * PairedOrders * TLanes.Count), rings, firstColumn, rows);
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        return field;
    }

    /// <summary>For each vector of columns and each m: the cosines of m·φ, and then the sines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWaves(ReadOnlySpan<(double Sin, double Cos)> turn, int columns, Span<double> waves)
    {
        var orders = PairedOrders;
        for (var column = 0; column < Lanes.Padded(columns); column++)
        {
            var lane = column % TLanes.Count;
            var index = (2 * orders * (column - lane)) + lane;
            var stride = column % turn.Length;
            for (int m = 0, angle = 0; m < orders; m++, index += 2 * TLanes.Count)
            {
                (waves[index + TLanes.Count], waves[index]) = turn[angle];
                angle += angle + stride < turn.Length ? stride : stride - turn.Length;
            }
        }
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

            // Two degrees in each pass halve the loads and stores.
            for (var index = 0; index < terms.Length; index += 2)
            {
                var hasSecond = index + 1 < terms.Length;
                var firstRise = TLanes.All(rises[m + index + 1]);
                var secondRise = TLanes.All(hasSecond ? rises[m + index + 2] : 0);
                ComplexLanes<TLanes> firstCos = default,
                    firstSin = default,
                    secondCos = default,
                    secondSin = default;
                for (var i = 0; i < count; i += TLanes.Count)
                {
                    var z = TLanes.Load(scratch, Z + i);
                    var current = TLanes.Load(scratch, Current + i);
                    var next = TLanes.MulAdd(firstRise * z, current, TLanes.Load(scratch, LessPrevious + i));
                    TLanes.MulAdd(secondRise * z, next, default(TLanes) - current).Store(scratch, Current + i);
                    (default(TLanes) - next).Store(scratch, LessPrevious + i);
                    var cos = new ComplexLanes<TLanes>(TLanes.Load(scratch, CosRe + i), TLanes.Load(scratch, CosIm + i));
                    firstCos = ComplexLanes<TLanes>.MulAdd(current, cos, firstCos);
                    secondCos = ComplexLanes<TLanes>.MulAdd(next, cos, secondCos);
                    var sin = new ComplexLanes<TLanes>(TLanes.Load(scratch, SinRe + i), TLanes.Load(scratch, SinIm + i));
                    firstSin = ComplexLanes<TLanes>.MulAdd(current, sin, firstSin);
                    secondSin = ComplexLanes<TLanes>.MulAdd(next, sin, secondSin);
                }

                terms[index].Cos += firstCos.Sum();
                terms[index].Sin += firstSin.Sum();
                if (hasSecond)
                {
                    terms[index + 1].Cos += secondCos.Sum();
                    terms[index + 1].Sin += secondSin.Sum();
                }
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

    /// <summary>Sums over l, to give a ring of equal θ in each lane its Fourier coefficients: four vectors for each m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumDegrees(ReadOnlySpan<(double Sin, double Cos)> thetas, Span<double> rings)
    {
        Span<double> sinesAndCosines = stackalloc double[2 * TLanes.Count];
        for (var lane = 0; lane < thetas.Length; lane++)
        {
            (sinesAndCosines[lane], sinesAndCosines[TLanes.Count + lane]) = thetas[lane];
        }

        var z = TLanes.Load(sinesAndCosines, TLanes.Count);
        var sinePower = TLanes.All(1);
        for (var m = 0; m <= _maxDegree; m++)
        {
            var (terms, rises) = (_terms[m], _legendre[m].Rise);
            TLanes lessPrevious = default,
                current = sinePower;
            ComplexLanes<TLanes> cos = default,
                sin = default;
            for (var index = 0; index < terms.Length; index++)
            {
                cos = ComplexLanes<TLanes>.MulAdd(current, ComplexLanes<TLanes>.All(terms[index].Cos), cos);
                sin = ComplexLanes<TLanes>.MulAdd(current, ComplexLanes<TLanes>.All(terms[index].Sin), sin);
                var next = TLanes.MulAdd(z * TLanes.All(rises[m + index + 1]), current, lessPrevious);
                lessPrevious = default(TLanes) - current;
                current = next;
            }

            cos.Store(rings, 4 * m * TLanes.Count);
            sin.Store(rings, ((4 * m) + 2) * TLanes.Count);
            sinePower *= TLanes.Load(sinesAndCosines, 0);
        }
    }

    /// <summary>
    /// Sums rings over m, for one vector of columns and their mirror images. At −φ the sines change sign, and half a turn on the odd
    /// orders do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumOrders(ReadOnlySpan<double> waves, ReadOnlySpan<double> rings, int firstColumn, ReadOnlySpan<Complex[]> rows)
    {
        var size = 2 * TLanes.Count;
        Span<double> sums = stackalloc double[4 * size];
        for (var lane = 0; lane < rows.Length; lane++)
        {
            ComplexLanes<TLanes> evenCos = default,
                evenSin = default,
                oddCos = default,
                oddSin = default;
            for (var wave = 0; wave < waves.Length; wave += 2 * size)
            {
                var terms = rings.Slice((2 * wave) + lane, (7 * TLanes.Count) + 1);
                evenCos = ComplexLanes<TLanes>.MulAdd(TLanes.Load(waves, wave), TermAt(terms, 0), evenCos);
                evenSin = ComplexLanes<TLanes>.MulAdd(TLanes.Load(waves, wave + TLanes.Count), TermAt(terms, 1), evenSin);
                oddCos = ComplexLanes<TLanes>.MulAdd(TLanes.Load(waves, wave + size), TermAt(terms, 2), oddCos);
                oddSin = ComplexLanes<TLanes>.MulAdd(TLanes.Load(waves, wave + size + TLanes.Count), TermAt(terms, 3), oddSin);
            }

            (evenCos + evenSin + (oddCos + oddSin)).Store(sums, 0);
            (evenCos - evenSin - (oddCos - oddSin)).Store(sums, size);
            (evenCos + evenSin - (oddCos + oddSin)).Store(sums, 2 * size);
            (evenCos - evenSin + (oddCos - oddSin)).Store(sums, 3 * size);
            Place(sums, firstColumn, rows[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes<TLanes> TermAt(ReadOnlySpan<double> terms, int index) =>
        new(TLanes.All(terms[2 * index * TLanes.Count]), TLanes.All(terms[((2 * index) + 1) * TLanes.Count]));

    /// <summary>Puts the sums for φ, 180° − φ, 180° + φ and −φ into their row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Place(ReadOnlySpan<double> sums, int firstColumn, Span<Complex> row)
    {
        var half = row.Length / 2;
        var count = Math.Min(TLanes.Count, (half / 2) + 1 - firstColumn);
        for (var lane = 0; lane < count; lane++)
        {
            var column = firstColumn + lane;
            var parts = sums.Slice(lane, (7 * TLanes.Count) + 1);
            row[column == 0 ? 0 : row.Length - column] = new Complex(parts[6 * TLanes.Count], parts[7 * TLanes.Count]);
            row[half + column] = new Complex(parts[4 * TLanes.Count], parts[5 * TLanes.Count]);
            row[half - column] = new Complex(parts[2 * TLanes.Count], parts[3 * TLanes.Count]);
            row[column] = new Complex(parts[0], parts[TLanes.Count]);
        }
    }
}
