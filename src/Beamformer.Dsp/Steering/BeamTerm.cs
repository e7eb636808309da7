using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Steering;

/// <summary>
/// One beam's shape, packed for the kernels. Its buffers only ever grow, so loading and retuning it soon allocate nothing.
/// </summary>
internal sealed class BeamTerm
{
    // P_l(cos γ) = Σ_j Halves[j]·Halves[l − j]·cos((l − 2j)γ).
    private static readonly double[] Halves = CentralBinomials();

    private readonly double[] _degreeSizes = new double[Limits.MaxDegree + 1];
    private readonly int[] _columnLengths = new int[Limits.MaxDegree + 1];
    private readonly List<(int L, int M, Complex Value)> _modes = [];
    private PencilTaper? _taper;
    private double[] _doubles = [];
    private float[] _floats = [];
    private int _packedLength;
    private int _columns;

    public Beam Beam { get; private set; } = new();

    public Complex Amplitude { get; private set; }

    public int MaxDegree { get; private set; }

    public ReadOnlySpan<int> ColumnLengths => _columnLengths.AsSpan(0, _columns);

    public void Load(Beam beam)
    {
        (Beam, Amplitude, MaxDegree) = (beam, Units.Phasor(beam.GainDb ?? 0, beam.PhaseDeg ?? 0), 0);
        if (beam.Kind == BeamKind.Pencil)
        {
            LoadPencil(PencilTaper.Of(beam));
        }
        else if (beam.Kind != BeamKind.MaxGain)
        {
            LoadSeries(beam);
        }
    }

    /// <summary>The size that this beam's weights would have if nothing cancelled, within a factor of about √2.</summary>
    public double Bound(ReadOnlySpan<Complex> gains)
    {
        var sum = Beam.Kind == BeamKind.MaxGain ? 1.0 : 0;
        for (var l = 0; l <= MaxDegree && Beam.Kind != BeamKind.MaxGain; l++)
        {
            sum += Math.Abs(_degreeSizes[l]) * double.MaxNative(Math.Abs(gains[l].Real), Math.Abs(gains[l].Imaginary));
        }

        return sum * Math.Sqrt(Amplitude.Power());
    }

    /// <summary>Packs the coefficients at these gains, for weights in units of <paramref name="unit"/>.</summary>
    public void Tune(ReadOnlySpan<Complex> gains, double unit)
    {
        if (Beam.Kind == BeamKind.MaxGain)
        {
            return;
        }

        var packed = _doubles.AsSpan(0, _packedLength);
        packed.Clear();
        if (Beam.Kind == BeamKind.Pencil)
        {
            PackPencil(gains, 1 / unit * Amplitude, MemoryMarshal.Cast<double, Complex>(packed));
        }
        else
        {
            PackSeries(gains, 1 / unit * Amplitude, packed);
        }

        TensorPrimitives.ConvertTruncating<double, float>(packed, _floats);
    }

    public ReadOnlySpan<T> Packed<T>() => ((T[])(typeof(T) == typeof(float) ? _floats : (object)_doubles)).AsSpan(0, _packedLength);

    private static double[] CentralBinomials()
    {
        var halves = new double[Limits.MaxDegree + 1];
        for (var j = 0; j < halves.Length; j++)
        {
            halves[j] = j == 0 ? 1 : halves[j - 1] * (j - 0.5) / j;
        }

        return halves;
    }

    private void LoadPencil(PencilTaper taper)
    {
        MaxDegree = taper.Order;
        Reserve(4 * ((taper.Order / 2) + 1));
        if (taper != _taper)
        {
            taper.Fill(_degreeSizes.AsSpan(0, taper.Order + 1));
            _taper = taper;
        }
    }

    private void LoadSeries(Beam beam)
    {
        _modes.Clear();
        for (var index = 0; index < (beam.Modes?.Count ?? 1); index++)
        {
            _modes.Add(beam.Modes?[index] is { } term ? (term.L, term.M, new Complex(term.Re, term.Im)) : (beam.L ?? 0, beam.M ?? 0, 1));
        }

        (_taper, _columns) = (null, 0);
        Array.Clear(_degreeSizes);
        Array.Clear(_columnLengths);
        foreach (var (l, m, value) in _modes)
        {
            // By the addition theorem, a degree is nowhere larger than its norm times √((2l + 1)/4π).
            _degreeSizes[l] = double.Hypot(_degreeSizes[l], value.Magnitude * Math.Sqrt(((2 * l) + 1) / (4 * Math.PI)));
            _columnLengths[Math.Abs(m)] = Math.Max(_columnLengths[Math.Abs(m)], l - Math.Abs(m) + 1);
            (MaxDegree, _columns) = (Math.Max(MaxDegree, l), Math.Max(_columns, Math.Abs(m) + 1));
        }

        Reserve(5 * TensorPrimitives.Sum(ColumnLengths));
    }

    private void Reserve(int length)
    {
        _packedLength = length;
        if (length > _doubles.Length)
        {
            (_doubles, _floats) = (new double[length], new float[length]);
        }
    }

    /// <summary>
    /// From Legendre to Chebyshev polynomials of cos 2γ, whose recurrence needs no coefficients and takes two degrees a step.
    /// </summary>
    private void PackPencil(ReadOnlySpan<Complex> gains, Complex scale, Span<Complex> packed)
    {
        var (halves, order) = (Halves, MaxDegree);
        Span<Vector128<double>> terms = stackalloc Vector128<double>[order + 1];
        var complexTerms = MemoryMarshal.Cast<Vector128<double>, Complex>(terms);
        for (var l = 0; l <= order; l++)
        {
            complexTerms[l] = _degreeSizes[l] * scale * gains[l];
        }

        var oddAbove = Complex.Zero;
        for (var n = order; n >= 0; n--)
        {
            var sum = default(Vector128<double>);
            for (int l = n, j = 0; l < terms.Length; l += 2, j++)
            {
                sum += terms[l] * (halves[j] * halves[n + j]);
            }

            // The odd terms are divided by x, using 2x·T_2k = T_2k+1 + T_2k−1.
            var cosineTerm = (n == 0 ? 1 : 2) * new Complex(sum[0], sum[1]);
            packed[n] = int.IsEvenInteger(n) ? cosineTerm : oddAbove = n == 1 ? cosineTerm - (0.5 * oddAbove) : (2 * cosineTerm) - oddAbove;
        }
    }

    private void PackSeries(ReadOnlySpan<Complex> gains, Complex scale, Span<double> packed)
    {
        var legendre = ScaledLegendre.UpTo(MaxDegree);
        Span<int> starts = stackalloc int[_columns];
        for (int m = 0, start = 0; m < _columns; start += 5 * _columnLengths[m++])
        {
            starts[m] = start;
            for (var index = 0; index < _columnLengths[m]; index++)
            {
                packed[start + (5 * index)] = legendre[m].Rise[m + index + 1];
            }
        }

        foreach (var (l, signedM, value) in _modes)
        {
            // Y_l^−m is (−1)^m times the conjugate of Y_l^m.
            var m = Math.Abs(signedM);
            var ofCos = (signedM < 0 && int.IsOddInteger(m) ? -1 : 1) * legendre[m].Scale[l] * (value * scale) * gains[l];
            var factors = MemoryMarshal.Cast<double, Complex>(packed.Slice(starts[m] + (5 * (l - m)) + 1, 4));
            factors[0] += ofCos;
            factors[1] += Math.Sign(signedM) * new Complex(-ofCos.Imaginary, ofCos.Real);
        }
    }
}
