using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>Where the probe is said to be, and the room's axes, both in the array's frame. No distance means the far field.</summary>
internal sealed record ProbePlace(Direction Direction, Rotation Room, double? DistanceM = null, Polarization Polarization = default)
{
    /// <summary>The field that it takes, which is the same for a wave from any element.</summary>
    public FieldVector Axis => ArrayResponse.Basis(Polarization, Direction).Co;
}

/// <summary>The path from the emulated chips to a probe and through its receiver. For one thread at a time.</summary>
internal sealed class SimulatedRange
{
    private const double RippleDb = 0.25;

    private readonly AntennaArray _array;
    private readonly Simulator _simulator;
    private readonly Random _random;
    private readonly (double LossDb, double PhaseDeg, double DelayS, Vector3D Flex) _cable;
    private readonly SimulatedRoom? _room;
    private (double FrequencyHz, ProbePlace Probe, Func<Complex[], Complex> FieldOf)? _path;

    public SimulatedRange(Simulator simulator)
    {
        (_array, _simulator) = (simulator.Array, simulator);
        _room = simulator.Settings.Realism == Realism.Typical ? new SimulatedRoom(_array, simulator.Settings.Seed) : null;

        // Scrambled, so that the noise does not repeat the channels' errors.
        _random = new Random((int)((ulong)(simulator.Settings.Seed + 1L) * 0x9E3779B97F4A7C15 >> 33));
        _cable = (Between(35, 45), Between(0, 360), Between(5e-9, 15e-9), new Vector3D(Between(2, 5), Between(2, 5), Between(2, 5)));

        double Between(double low, double high) => low + ((high - low) * _random.NextDouble());
    }

    public Complex Read(double frequencyHz, ProbePlace probe)
    {
        if (_path is not { } path || (path.FrequencyHz, path.Probe) != (frequencyHz, probe))
        {
            path = (frequencyHz, probe, _room is null ? IdealPath(frequencyHz, probe) : PathThrough(_room, frequencyHz, probe));
            _path = path;
        }

        var field = path.FieldOf(_simulator.Drives(frequencyHz));
        var noise = Units.DbToAmplitude(_simulator.Settings.NoiseDb) * Math.Sqrt(0.5) * ChannelErrors.GaussianPair(_random);
        _simulator.CountReading();
        return Gain(frequencyHz, probe.Direction, probe.DistanceM ?? 0) * (field + noise);
    }

    private Func<Complex[], Complex> IdealPath(double frequencyHz, ProbePlace probe)
    {
        var response = new ArrayResponse(_array, frequencyHz, probe.Polarization);
        var fields = probe.DistanceM is { } rangeM
            ? NearFields(response, rangeM * probe.Direction.Unit, probe.Axis)
            : response.Uncoupled(probe.Direction).Co;
        return drives => fields.Apply(response.Excitations(drives));
    }

    private Func<Complex[], Complex> PathThrough(SimulatedRoom room, double frequencyHz, ProbePlace probe)
    {
        var responses = room.Responses(_simulator.AntennasAt(frequencyHz)!, probe.Room, probe.DistanceM, probe.Axis);
        var leak = room.Leak(frequencyHz);
        return drives => room.ReceiverDrift(frequencyHz, _simulator.Readings) * (responses.Apply(drives) + leak);
    }

    // Moving the probe flexes its cable, which turns the phase a lot and changes the level a little.
    private Complex Gain(double frequencyHz, Direction probe, double distanceM)
    {
        var phaseDeg =
            _cable.PhaseDeg
            + double.RadiansToDegrees(_cable.Flex.Dot(probe.Unit))
            - (360 * frequencyHz * (_cable.DelayS + (distanceM / Units.SpeedOfLightMPerS)));
        return Units.Phasor((RippleDb * Units.SinCosDeg(phaseDeg).Sin) - _cable.LossDb, phaseDeg);
    }

    // Relative to an element at the origin, so that it tends to the far field.
    private Complex[] NearFields(ArrayResponse response, Vector3D probeM, FieldVector probeAxis) =>
        [
            .. _array.PositionsM.Select(
                (positionM, element) =>
                {
                    var ray = probeM - positionM;
                    var direction = Direction.Along(ray);

                    // The response holds the plane wave's path already.
                    var extraPathM = ray.Length - probeM.Length + positionM.Dot(direction.Unit);
                    return response.OfElement(element, direction, probeAxis)
                        * Complex.FromPolarCoordinates(
                            probeM.Length / ray.Length,
                            -Math.Tau * response.FrequencyHz * extraPathM / Units.SpeedOfLightMPerS
                        );
                }
            ),
        ];
}
