using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Emulation;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>The path from the emulated chips to a probe and through its receiver. For one thread at a time.</summary>
internal sealed class SimulatedRange
{
    private const double RippleDb = 0.25;

    private readonly AntennaArray _array;
    private readonly Simulator _simulator;
    private readonly Random _random;
    private readonly (double LossDb, double PhaseDeg, double DelayS, Vector3D Flex) _cable;
    private Path? _path;

    public SimulatedRange(AntennaArray array, Simulator simulator)
    {
        (_array, _simulator) = (array, simulator);

        // Scrambled, so that the noise does not repeat the channels' errors.
        _random = new Random((int)((ulong)(simulator.Settings.Seed + 1L) * 0x9E3779B97F4A7C15 >> 33));
        _cable = (Between(35, 45), Between(0, 360), Between(5e-9, 15e-9), new Vector3D(Between(2, 5), Between(2, 5), Between(2, 5)));

        double Between(double low, double high) => low + ((high - low) * _random.NextDouble());
    }

    public Complex Read(double frequencyHz, Direction probe, double? distanceM)
    {
        if (_path is null || (_path.Response.FrequencyHz, _path.Probe, _path.DistanceM) != (frequencyHz, probe, distanceM))
        {
            var response = new ArrayResponse(_array, frequencyHz, Polarization.Theta);
            _path = new Path(
                response,
                probe,
                distanceM,
                distanceM is { } rangeM ? NearFields(response, rangeM * probe.Unit) : response.Uncoupled(probe).Co
            );
        }

        var field = _path.Fields.Apply(_path.Response.Excitations(_simulator.Drives(frequencyHz)));
        var noise = Units.DbToAmplitude(_simulator.Settings.NoiseDb) * Math.Sqrt(0.5) * ChannelErrors.GaussianPair(_random);
        return Gain(frequencyHz, probe, distanceM ?? 0) * (field + noise);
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
    private Complex[] NearFields(ArrayResponse response, Vector3D probeM) =>
        [
            .. _array.PositionsM.Select(
                (positionM, element) =>
                {
                    var ray = probeM - positionM;
                    var direction = Direction.Along(ray);

                    // The response holds the plane wave's path already.
                    var extraPathM = ray.Length - probeM.Length + positionM.Dot(direction.Unit);
                    return response.Uncoupled(direction).Co[element]
                        * Complex.FromPolarCoordinates(
                            probeM.Length / ray.Length,
                            -Math.Tau * response.FrequencyHz * extraPathM / Units.SpeedOfLightMPerS
                        );
                }
            ),
        ];

    private sealed record Path(ArrayResponse Response, Direction Probe, double? DistanceM, Complex[] Fields);
}
