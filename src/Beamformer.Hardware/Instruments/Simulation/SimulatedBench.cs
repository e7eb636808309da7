using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>An analyser and a movable probe in front of the emulated chips, on loopback sockets.</summary>
internal sealed class SimulatedBench : IDisposable
{
    private readonly Lock _gate = new();
    private readonly double _radiusM;
    private readonly SimulatedPositioner _positioner;
    private readonly SimulatedAnalyser _analyser;
    private readonly LoopbackLineServer _analyserServer;
    private readonly LoopbackLineServer _positionerServer;
    private double? _probeDistanceM;
    private Polarization _probePolarization;

    public SimulatedBench(AntennaArray array, Simulator simulator, TimeProvider time)
    {
        _radiusM = array.RadiusM;
        _positioner = new SimulatedPositioner(array.Mounting, time);
        var range = new SimulatedRange(simulator);
        _analyser = new SimulatedAnalyser(frequencyHz =>
            range.Read(frequencyHz, new ProbePlace(_positioner.Probe, _positioner.Room, _probeDistanceM, _probePolarization))
        );
        _analyserServer = new LoopbackLineServer(line => Locked(() => _analyser.Answer(line)));
        _positionerServer = new LoopbackLineServer(line => Locked(() => _positioner.Answer(line)));
    }

    public int AnalyserPort => _analyserServer.Port;

    public int PositionerPort => _positionerServer.Port;

    public string AnalyserUrl => $"pna://127.0.0.1:{AnalyserPort}";

    public string PowerMeterUrl => $"power://127.0.0.1:{AnalyserPort}?query=READ%3F&unit=dBm&tune=FREQ+{{hz}}";

    public string PositionerUrl => $"rotctld://127.0.0.1:{PositionerPort}?settleMs=0&steadyMs=0";

    /// <summary>In the array's frame. It starts on +z.</summary>
    public Direction Probe
    {
        get => Locked(() => _positioner.Probe);
        set => Locked(() => _positioner.Probe = value);
    }

    /// <summary>From the array's origin, or null for the far field.</summary>
    public double? ProbeDistanceM
    {
        get => Locked(() => _probeDistanceM);
        set
        {
            Require.That(
                value is null || (value > _radiusM && value <= 1e6),
                "distanceM",
                Invariant($"the probe must be outside the array; use more than {_radiusM} m, up to 1000 km.")
            );
            Locked(() => _probeDistanceM = value);
        }
    }

    /// <summary>The component of imported patterns that the probe takes.</summary>
    public Polarization ProbePolarization
    {
        get => Locked(() => _probePolarization);
        set => Locked(() => _probePolarization = value);
    }

    public void Adopt(AnalyserHabits habits) => Locked(() => _analyser.Habits = habits);

    public void Adopt(PositionerHabits habits) => Locked(() => _positioner.Habits = habits);

    public void Dispose()
    {
        _analyserServer.Dispose();
        _positionerServer.Dispose();
    }

    private T Locked<T>(Func<T> action)
    {
        lock (_gate)
        {
            return action();
        }
    }
}
