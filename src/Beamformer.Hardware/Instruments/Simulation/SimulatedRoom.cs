using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Emulation.Imperfections;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>
/// A lab's room, with echoes, a leak past the array, a receiver that drifts, and a probe and an axis that are a little out of place.
/// Its +z axis runs from where the positioner's axes cross to where the probe is said to be.
/// </summary>
internal sealed class SimulatedRoom
{
    private const int EchoCount = 7;
    private const double DriftDeg = 3;
    private const double DriftDb = 0.05;

    private readonly DesignFrequency _design;
    private readonly Direction _probe;
    private readonly double _probeBeyondM;
    private readonly Vector3D _centreM;
    private readonly Echo[] _echoes;
    private readonly Complex _leak;
    private readonly double _leakPathM;
    private readonly Drift _drift;

    public SimulatedRoom(AntennaArray array, int seed)
    {
        var draws = new Draws(seed, DrawnFor.Room);
        _design = DesignFrequency.Of(array);
        var sizeM = Math.Min(_design.WavelengthM, array.RadiusM);
        _probe = Direction.FromAngles(draws.Between(1, 2.5), draws.Between(0, 360));
        _probeBeyondM = draws.Between(-0.2, 0.2) * sizeM;
        _centreM = draws.Between(0.06, 0.13) * sizeM * draws.AnyDirection().Unit;
        _leak = draws.Phasor(Units.DbToAmplitude(draws.Between(-40, -30)));
        _leakPathM = draws.Between(5, 15) * _design.WavelengthM;
        _drift = new Drift(draws, DriftDeg, DriftDb);

        // Each has half the power of the one before.
        var together = Units.DbToAmplitude(draws.Between(-35, -27));
        _echoes = [.. Enumerable.Range(1, EchoCount).Select(rank => EchoOf(together * Math.Pow(0.5, rank / 2.0), draws))];
    }

    /// <summary>What the probe gets from each feed, directly and by the walls.</summary>
    /// <param name="antennas">The array in free space.</param>
    /// <param name="room">The room's axes in the array's frame.</param>
    /// <param name="distanceM">Where the probe is said to be, or null for the far field.</param>
    /// <param name="probeAxis">The probe's polarisation, in the array's frame.</param>
    public Complex[] Responses(AntennaFields antennas, Rotation room, double? distanceM, FieldVector probeAxis)
    {
        var fields = Arriving(antennas, room.Apply(_probe), distanceM + _probeBeyondM, probeAxis);
        var betaPerM = DesignFrequency.BetaPerM(antennas.FrequencyHz);

        // Absorber works better as the frequency rises.
        var reflection = 1 / _design.RatioOf(antennas.FrequencyHz);
        foreach (var echo in _echoes)
        {
            var frame = room * echo.Frame;
            var echoed = Arriving(antennas, frame.Axis, distanceM + echo.ExtraPathM, FieldVector.Of(1, frame.Axes.X));
            var share = echo.Share * Complex.FromPolarCoordinates(reflection, -betaPerM * echo.ExtraPathM);
            for (var element = 0; element < fields.Length; element++)
            {
                fields[element] += share * echoed[element];
            }
        }

        return antennas.AtFeeds(fields);
    }

    /// <summary>What reaches the receiver whatever the array does, relative to one element at full drive.</summary>
    public Complex Leak(double frequencyHz) => _leak * Complex.FromPolarCoordinates(1, -DesignFrequency.BetaPerM(frequencyHz) * _leakPathM);

    public Complex ReceiverDrift(double frequencyHz, long readings) => _drift.After(readings, _design.RatioOf(frequencyHz));

    private Echo EchoOf(double magnitude, Draws draws)
    {
        var frame = Rotation.FromAngles(draws.Between(25, 170), draws.Between(0, 360), draws.Between(0, 360));
        return new Echo(frame, draws.Between(4, 30) * _design.WavelengthM, draws.Phasor(magnitude));
    }

    /// <summary>The fields along one path, relative to an antenna where the axes cross.</summary>
    private Complex[] Arriving(AntennaFields antennas, Direction direction, double? distanceM, FieldVector axis)
    {
        var betaPerM = DesignFrequency.BetaPerM(antennas.FrequencyHz);
        if (distanceM is not { } rangeM)
        {
            var lead = Complex.FromPolarCoordinates(1, betaPerM * _centreM.Dot(direction.Unit));
            return Array.ConvertAll(antennas.Towards(direction, axis), field => lead * field);
        }

        var placeM = (rangeM * direction.Unit) - _centreM;
        var toCentre = Complex.FromPolarCoordinates(rangeM / placeM.Length, -betaPerM * (placeM.Length - rangeM));
        return Array.ConvertAll(antennas.At(placeM, axis), field => toCentre * field);
    }

    /// <summary>The frame's +z is where it comes from in the room, and its +x is its polarisation.</summary>
    private sealed record Echo(Rotation Frame, double ExtraPathM, Complex Share);
}
