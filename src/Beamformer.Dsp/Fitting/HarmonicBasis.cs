using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The patterns that a fit is solved for once, so that any beam is a sum of them: conj(D^l_{m,spin}(u)) up to a degree, along a
/// polarisation's unit vector. With a spin of 0 they are the spherical harmonics. With the spin of a circular polarisation they are
/// smooth through the poles, and turn with a beam.
/// </summary>
internal readonly record struct HarmonicBasis(int Spin, Polarization Polarization, int Degree)
{
    public int Terms => WignerColumn.TermsUpTo(Degree);

    /// <summary>Right-hand is (θ̂ − jφ̂)/√2, and so has a spin of −1.</summary>
    public static HarmonicBasis Circular(Polarization hand, int degree) => new(hand == Polarization.Rhcp ? -1 : 1, hand, degree);

    /// <summary>Gives each term's value in each direction. The same array comes back each time.</summary>
    public IEnumerable<Complex[]> ValuesAt(IEnumerable<Direction> directions)
    {
        var column = WignerColumn.Of(Spin, Degree);
        Complex[] ones = [.. Enumerable.Repeat(Complex.One, Degree + 1)];
        var values = new Complex[Terms];
        foreach (var direction in directions)
        {
            Array.Clear(values);
            column.Add(direction, 1, ones, values);
            for (var term = 0; term < values.Length; term++)
            {
                values[term] = Complex.Conjugate(values[term]);
            }

            yield return values;
        }
    }
}
