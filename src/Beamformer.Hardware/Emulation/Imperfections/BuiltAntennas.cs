using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>Something beside an element, such as a screw or an edge, that takes a little of its field and sends it out again.</summary>
internal readonly record struct Scatterer(Vector3D OffsetM, Complex Share);

/// <summary>One antenna as it was built.</summary>
/// <param name="OffsetM">From its configured place to its phase centre.</param>
/// <param name="Boresight">Where it really faces.</param>
/// <param name="TwistRad">How far its polarisation is turned.</param>
/// <param name="Scatterers">They give it a ripple of its own.</param>
internal sealed record BuiltAntenna(Vector3D OffsetM, Vector3D Boresight, double TwistRad, Scatterer[] Scatterers);

/// <summary>How the antennas that were built differ from the configured ones.</summary>
internal sealed class BuiltAntennas
{
    public const int ScatterersEach = 3;

    // Embedded patterns hold the body and the coupling already, and an S-matrix the coupling, but neither is quite right.
    private const double ShareLeftByKnowing = 0.25;

    private const double MisplacedWavelengths = 1.0 / 150;
    private const double TiltRad = 0.015;
    private const double TwistRad = 0.025;
    private const double RippleRms = 0.03;

    private readonly DesignFrequency _design;
    private readonly double _bodyShare;
    private readonly double _narrowing;
    private readonly double _creepingField;

    public BuiltAntennas(AntennaArray array, int seed, DesignFrequency design)
    {
        var draws = new Draws(seed, DrawnFor.Antennas);
        var isEmbedded = array.Imported?.IsEmbedded == true;
        Array = array;
        _design = design;
        _bodyShare = isEmbedded ? ShareLeftByKnowing : 1;
        _narrowing = draws.Between(0.05, 0.2);

        // A creeping wave is a scalar, and an imported pattern has its own back lobes.
        _creepingField = draws.Between(0.25, 0.4) * (array.IsPolarised ? 0 : BoresightGain(array));
        var heightM = _bodyShare * draws.Between(0.02, 0.05) * design.WavelengthM;
        Elements = [.. array.Normals.Select(normal => Built(normal, heightM, draws))];
        Coupling = new SurfaceCoupling(array, seed, design, isEmbedded || array.IsCoupled ? ShareLeftByKnowing : 1);
    }

    public AntennaArray Array { get; }

    public BuiltAntenna[] Elements { get; }

    public SurfaceCoupling Coupling { get; }

    public BodyShadow ShadowAt(double frequencyHz) =>
        new(Array.BetaA(frequencyHz), _narrowing * _design.RatioOf(frequencyHz), _bodyShare, _creepingField);

    private static double BoresightGain(AntennaArray array)
    {
        Span<double> gain = [1];
        array.Element.ToGains(gain);
        return gain[0];
    }

    private BuiltAntenna Built(Direction normal, double heightM, Draws draws) =>
        new(
            (heightM * normal.Unit) + draws.Displacement(MisplacedWavelengths * _design.WavelengthM),
            (normal.Unit + draws.Displacement(TiltRad)).Normalized(),
            draws.Gaussian(TwistRad),
            [.. Enumerable.Range(0, ScatterersEach).Select(_ => ScattererBeside(normal, draws))]
        );

    private Scatterer ScattererBeside(Direction normal, Draws draws)
    {
        var bearing = normal.Moved(90, draws.Between(0, 360));
        var distanceM = draws.Between(0.15, 0.5) * _design.WavelengthM;
        return new Scatterer(distanceM * bearing.Unit, draws.ComplexGaussian(RippleRms / Math.Sqrt(ScatterersEach)));
    }
}
