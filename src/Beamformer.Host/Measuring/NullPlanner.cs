using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>Plans the tuning of the beam that is on now.</summary>
internal sealed class NullPlanner(ArrayController controller, SolverQueue queue)
{
    public IMeasurement Plan(NullRequest request, BeamSolver solver, bool canMoveProbe, CancellationToken cancellation)
    {
        var snapshot = controller.Snapshot;
        var beam = LiveBeam(snapshot, cancellation);
        var start = ZoneHeadroom.For(beam, solver, cancellation);
        var judge = solver.GateOf(beam.Command.Path);
        var band = ZoneGate.BandOf(beam.Command, beam.Command.FrequencyHz);
        var tuner = new NullTuner(solver, start.Beam, request.Probe, cancellation)
        {
            // A search is short, and the reading after it notices a "safe".
            RunSearch = search => queue.RunAsync(Lane.Steering, _ => search(), CancellationToken.None),
            Admits = async codes =>
                judge.Zones.Count == 0
                || await queue.RunAsync(Lane.Steering, stop => judge.Breach(codes, band, beam.Aims, stop) is null, CancellationToken.None),
        };
        return new NullMeasurement(request, tuner, beam, snapshot.Hardware.Sequence, canMoveProbe)
        {
            MayStrayIntoZones = judge.Zones.Count > 0,
            HeadroomWarning = start.Warning,
        };
    }

    private static BeamSolution LiveBeam(ArraySnapshot snapshot, CancellationToken cancellation)
    {
        snapshot.RequireNotMeasuring();
        if (snapshot.IsScanning)
        {
            throw new ConflictException("A scan is running. Stop it, and steer the beam whose null is to be deepened.");
        }

        if (snapshot.Commanded is { IsMuted: true })
        {
            throw new ConflictException("The beam is being solved again for the elements that were disabled. Send this again.");
        }

        return (snapshot.IsActive ? snapshot.SolveBeam(cancellation) : null)
            ?? throw new ConflictException("No beam is on. Steer the beam whose null is to be deepened, and send this again.");
    }
}
