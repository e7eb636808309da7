using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Steering;

/// <summary>
/// The kernels, for any vector width and either precision. They are optimised from the first call, so a scan starts at full speed.
/// </summary>
internal sealed class WeightKernels<TLanes, T>(AntennaArray array) : WeightBuffer<T>(array)
    where TLanes : struct, ILanes<TLanes, T>
    where T : struct, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPencil(Vector3D axis, ReadOnlySpan<T> coefficients)
    {
        ReadOnlySpan<T> x = X,
            y = Y,
            z = Z;
        Span<T> real = Real,
            imaginary = Imaginary;
        TLanes axisX = All(axis.X),
            axisY = All(axis.Y),
            axisZ = All(axis.Z),
            one = All(1),
            two = All(2);
        for (var start = 0; start < x.Length; start += TLanes.Count)
        {
            var cosine = TLanes.MulAdd(
                TLanes.Load(x, start),
                axisX,
                TLanes.MulAdd(TLanes.Load(y, start), axisY, TLanes.Load(z, start) * axisZ)
            );
            var previous = (two * cosine * cosine) - one;
            TLanes factor = previous + previous,
                current = one,
                evenRe = TLanes.Load(real, start),
                evenIm = TLanes.Load(imaginary, start),
                oddRe = default,
                oddIm = default;
            for (var terms = coefficients; terms.Length >= 4; terms = terms[4..])
            {
                evenRe = TLanes.MulAdd(current, TLanes.All(terms[0]), evenRe);
                evenIm = TLanes.MulAdd(current, TLanes.All(terms[1]), evenIm);
                oddRe = TLanes.MulAdd(current, TLanes.All(terms[2]), oddRe);
                oddIm = TLanes.MulAdd(current, TLanes.All(terms[3]), oddIm);
                var next = TLanes.MulAdd(factor, current, default(TLanes) - previous);
                previous = current;
                current = next;
            }

            TLanes.MulAdd(cosine, oddRe, evenRe).Store(real, start);
            TLanes.MulAdd(cosine, oddIm, evenIm).Store(imaginary, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSeries(
        in Rotation rotation,
        ReadOnlySpan<int> columnLengths,
        ReadOnlySpan<T> coefficients,
        CancellationToken cancellation
    )
    {
        var (xAxis, yAxis, zAxis) = rotation.Axes;
        for (var start = 0; start < X.Length; start += TLanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            TLanes x = Along(xAxis, start),
                y = Along(yAxis, start),
                z = Along(zAxis, start),
                waveCos = All(1),
                waveSin = default;
            TLanes real = TLanes.Load(Real, start),
                imaginary = TLanes.Load(Imaginary, start);
            var remaining = coefficients;
            foreach (var length in columnLengths)
            {
                TLanes lessPrevious = default,
                    current = All(1),
                    cosRe = default,
                    cosIm = default,
                    sinRe = default,
                    sinIm = default;
                for (var terms = remaining[..(5 * length)]; terms.Length >= 5; terms = terms[5..])
                {
                    cosRe = TLanes.MulAdd(current, TLanes.All(terms[1]), cosRe);
                    cosIm = TLanes.MulAdd(current, TLanes.All(terms[2]), cosIm);
                    sinRe = TLanes.MulAdd(current, TLanes.All(terms[3]), sinRe);
                    sinIm = TLanes.MulAdd(current, TLanes.All(terms[4]), sinIm);
                    var next = TLanes.MulAdd(z * TLanes.All(terms[0]), current, lessPrevious);
                    lessPrevious = default(TLanes) - current;
                    current = next;
                }

                remaining = remaining[(5 * length)..];
                real = TLanes.MulAdd(cosRe, waveCos, TLanes.MulAdd(sinRe, waveSin, real));
                imaginary = TLanes.MulAdd(cosIm, waveCos, TLanes.MulAdd(sinIm, waveSin, imaginary));
                var nextCos = (waveCos * x) - (waveSin * y);
                waveSin = TLanes.MulAdd(waveSin, x, waveCos * y);
                waveCos = nextCos;
            }

            real.Store(Real, start);
            imaginary.Store(Imaginary, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double CorrectAndFindPeak()
    {
        Span<T> real = Real,
            imaginary = Imaginary,
            correctionReal = CorrectionReal,
            correctionImaginary = CorrectionImaginary;
        TLanes peaks = default;
        for (var start = 0; start < real.Length; start += TLanes.Count)
        {
            TLanes a = TLanes.Load(real, start),
                b = TLanes.Load(imaginary, start),
                c = TLanes.Load(correctionReal, start),
                d = TLanes.Load(correctionImaginary, start);
            TLanes re = (a * c) - (b * d),
                im = TLanes.MulAdd(a, d, b * c);
            re.Store(real, start);
            im.Store(imaginary, start);
            peaks = TLanes.Max(peaks, TLanes.MulAdd(re, re, im * im));
        }

        var peak = T.Zero;
        for (var lane = 0; lane < TLanes.Count; lane++)
        {
            peak = T.MaxNative(peak, Unsafe.Add(ref Unsafe.As<TLanes, T>(ref peaks), lane));
        }

        return Math.Sqrt(double.CreateTruncating(peak));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes All(double value) => TLanes.All(typeof(T) == typeof(float) ? (T)(object)(float)value : (T)(object)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Along(Vector3D axis, int start) =>
        TLanes.MulAdd(
            TLanes.Load(X, start),
            All(axis.X),
            TLanes.MulAdd(TLanes.Load(Y, start), All(axis.Y), TLanes.Load(Z, start) * All(axis.Z))
        );
}
