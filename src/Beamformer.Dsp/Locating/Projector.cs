using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Beamformer.Dsp.Locating;

/// <summary>A complex vector v, kept beside j·v so that vᴴx is two real, vectorised dot products.</summary>
internal sealed class Projector(Complex[] vector)
{
    private readonly Complex[] _turned = Array.ConvertAll(vector, value => Complex.ImaginaryOne * value);

    public Complex[] Vector => vector;

    public static Span<double> Parts(Complex[] values) => MemoryMarshal.Cast<Complex, double>(values.AsSpan());

    public static double PowerOf(Complex[] values) => TensorPrimitives.SumOfSquares<double>(Parts(values));

    public Complex Of(Complex[] x) =>
        new(TensorPrimitives.Dot<double>(Parts(vector), Parts(x)), TensorPrimitives.Dot<double>(Parts(_turned), Parts(x)));

    /// <summary>Adds scale·v to the target, which may be shorter than v.</summary>
    public void AddTo(Complex[] target, Complex scale)
    {
        var sum = Parts(target);
        TensorPrimitives.MultiplyAdd<double>(Parts(vector)[..sum.Length], scale.Real, sum, sum);
        TensorPrimitives.MultiplyAdd<double>(Parts(_turned)[..sum.Length], scale.Imaginary, sum, sum);
    }
}
