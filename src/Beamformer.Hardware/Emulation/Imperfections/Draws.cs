using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>What has random numbers of its own, so that a change to one leaves the others alone.</summary>
internal enum DrawnFor
{
    Antennas = 1,
    Coupling,
    PartTypes,
    Chips,
    ChannelDrift,
    Room,
}

/// <summary>Seeded random numbers.</summary>
internal sealed class Draws
{
    private readonly Random _random;

    public Draws(int seed, DrawnFor purpose, int variant = 0)
    {
        // Generators with neighbouring seeds give related numbers.
        var mixed = (((ulong)(uint)seed << 32) | ((ulong)purpose << 24) | (uint)variant) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
        _random = new Random((int)(mixed >> 33));
    }

    public double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    public double Gaussian(double deviation) => deviation * ChannelErrors.GaussianPair(_random).Real;

    public Complex ComplexGaussian(double rms) => rms * Math.Sqrt(0.5) * ChannelErrors.GaussianPair(_random);

    public Complex Phasor(double magnitude) => Complex.FromPolarCoordinates(magnitude, Between(0, Math.Tau));

    public Direction AnyDirection() => Direction.FromAngles(double.RadiansToDegrees(Math.Acos(Between(-1, 1))), Between(0, 360));

    public Vector3D Displacement(double rmsLength) => rmsLength / Math.Sqrt(3) * new Vector3D(Gaussian(1), Gaussian(1), Gaussian(1));
}
