using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>
/// Coupling by a surface wave, which is slower than light, spreads in two dimensions, and dies away as it goes. It is strongest along
/// the elements' E-planes, which run along their x axes.
/// </summary>
internal sealed class SurfaceCoupling
{
    private const double NeighbourWavelengths = 0.4;
    private const double DecayWavelengths = 0.45;
    private const double ReachWavelengths = 2;
    private const double ReachSpacings = 5;
    private const double EPlaneExcess = 0.15;
    private const double PairSpread = 0.08;

    // However tightly elements are packed, none hands on more than this share of its power.
    private const double MostPower = 0.15;

    private readonly DesignFrequency _design;
    private readonly double _slowness;
    private readonly List<(int First, int Second, double DistanceM, Complex Share)> _pairs = [];

    /// <summary><paramref name="size"/> is 1 where the configuration knows of no coupling.</summary>
    public SurfaceCoupling(AntennaArray array, int seed, DesignFrequency design, double size)
    {
        var draws = new Draws(seed, DrawnFor.Coupling);
        _design = design;
        _slowness = draws.Between(1.05, 1.2);
        var ofNeighbours = draws.Phasor(size * Units.DbToAmplitude(draws.Between(-22, -19)));
        var orientations = ArrayResponse.OrientationsOf(array);
        var reachM = Math.Min(ReachWavelengths * design.WavelengthM, ReachSpacings * array.SpacingM);
        for (var first = 0; first < array.Count; first++)
        {
            for (var second = first + 1; second < array.Count; second++)
            {
                var apartM = array.PositionsM[second] - array.PositionsM[first];
                var distanceM = apartM.Length;
                if (distanceM > 0 && distanceM < reachM)
                {
                    var planes = PlaneFactor(orientations[first], apartM) * PlaneFactor(orientations[second], apartM);
                    var share = ofNeighbours * Falloff(distanceM / design.WavelengthM) * Math.Sqrt(planes);
                    _pairs.Add((first, second, distanceM, share * (1 + draws.ComplexGaussian(PairSpread))));
                }
            }
        }

        LimitPower(array.Count);
    }

    /// <summary>Each value with what its neighbours add. The coupling is reciprocal, so this serves drives and responses alike.</summary>
    public Complex[] Mixed(Complex[] values, double frequencyHz)
    {
        var mixed = (Complex[])values.Clone();
        var betaPerM = _slowness * DesignFrequency.BetaPerM(frequencyHz);

        // Higher in the band, the same neighbours are more wavelengths away.
        var level = 1 / _design.RatioOf(frequencyHz);
        foreach (var (first, second, distanceM, share) in _pairs)
        {
            var coupling = share * Complex.FromPolarCoordinates(level, -betaPerM * distanceM);
            mixed[first] += coupling * values[second];
            mixed[second] += coupling * values[first];
        }

        return mixed;
    }

    private static double Falloff(double wavelengths) =>
        Math.Sqrt(NeighbourWavelengths / Math.Max(wavelengths, NeighbourWavelengths / 2))
        * Math.Exp((NeighbourWavelengths - wavelengths) / DecayWavelengths);

    private static double PlaneFactor(in Rotation orientation, Vector3D apartM)
    {
        var cosine = orientation.Axes.X.Dot(apartM) / apartM.Length;
        return 1 + (EPlaneExcess * ((2 * cosine * cosine) - 1));
    }

    private void LimitPower(int count)
    {
        var powers = new double[count];
        foreach (var (first, second, _, share) in _pairs)
        {
            powers[first] += share.Power();
            powers[second] += share.Power();
        }

        for (var index = 0; index < _pairs.Count; index++)
        {
            var pair = _pairs[index];
            var excess = Math.Max(powers[pair.First], powers[pair.Second]) / MostPower;
            _pairs[index] = pair with { Share = pair.Share / Math.Sqrt(Math.Max(excess, 1)) };
        }
    }
}
