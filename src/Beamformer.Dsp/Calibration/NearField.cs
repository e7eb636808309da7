using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Calibration;

/// <summary>What a probe at a finite distance gets from each element, relative to one at the origin, so that it tends to the far field.</summary>
internal static class NearField
{
    /// <summary>For a unit wave into each feed.</summary>
    public static Complex[] At(AntennaArray array, ArrayResponse response, Vector3D probeM, FieldVector polarization)
    {
        var fields = new Complex[array.Count];
        var spread = array.Imported?.IsEmbedded == true ? OfSpreadSources(array, response, probeM, polarization) : null;
        for (var element = 0; element < fields.Length; element++)
        {
            var (towards, path) = Ray(array, response.FrequencyHz, element, probeM);
            var configured = path * response.Configured(element, towards, polarization);
            fields[element] = response.Corrected(element, towards, spread is null ? configured : Replaced(configured, spread[element]));
        }

        return response.Coupled(fields);
    }

    /// <summary>Each element has its own angle to the probe. The path is what its range adds to that of a plane wave.</summary>
    public static (Direction Towards, Complex Path) Ray(AntennaArray array, double frequencyHz, int element, Vector3D probeM)
    {
        var positionM = array.PositionsM[element];
        var ray = probeM - positionM;
        var towards = Direction.Along(ray);
        var (rangeM, distanceM) = (ray.Length, probeM.Length);
        var extraM = rangeM - distanceM + positionM.Dot(towards.Unit);
        return (towards, Complex.FromPolarCoordinates(distanceM / rangeM, -Math.Tau * frequencyHz / Units.SpeedOfLightMPerS * extraM));
    }

    public static ConfiguredField Replaced(in ConfiguredField configured, Complex field) =>
        configured with
        {
            Field = field,
            Envelope = field,
        };

    /// <summary>
    /// An embedded pattern comes from the whole array, and not from one point. Each Cartesian component of it is a sum of spherical
    /// waves, so degree l is carried inwards by h_l(βr) over its own far-field form.
    /// </summary>
    private static Complex[] OfSpreadSources(AntennaArray array, ArrayResponse response, Vector3D probeM, FieldVector polarization)
    {
        var betaR = Math.Tau * response.FrequencyHz / Units.SpeedOfLightMPerS * probeM.Length;
        var extent = array.ExtentBetaA(response.FrequencyHz);

        // Degrees beyond βr grow without bound, and would hold nothing but the file's rounding.
        var degree = (int)Math.Min(SphereQuadrature.DegreeOfField(extent), Math.Max(betaR, extent + 4));
        var inwards = new Complex[degree + 1];
        for (var l = 0; l <= degree; l++)
        {
            inwards[l] = l == 0 ? 1 : (l == 1 ? 1 : inwards[l - 2]) + (new Complex(0, -((2 * l) - 1) / betaR) * inwards[l - 1]);
        }

        var fields = new Complex[array.Count];
        var legendre = new double[degree + 1];
        foreach (var (direction, weight) in SphereQuadrature.For(degree))
        {
            Legendre.Polynomials(direction.Unit.Dot(probeM.Normalized()), legendre);
            var kernel = weight * inwards.Select((factor, l) => ((2 * l) + 1) * legendre[l] * factor).Aggregate(Complex.Add);
            for (var element = 0; element < fields.Length; element++)
            {
                fields[element] += kernel * response.VectorOf(element, direction).Along(polarization);
            }
        }

        return fields;
    }
}
