using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;

namespace Beamformer.Host.Measuring;

/// <summary>What a running measurement works with: the reserved array, the solver queue, and its instruments.</summary>
internal sealed class Bench(
    ArrayController controller,
    SolverQueue queue,
    Reservation reservation,
    BeamSolver solver,
    Instruments instruments
)
{
    private double _tunedHz;

    public string Instrument => instruments.Receiver.Identity;

    public int ReadingsTaken { get; private set; }

    public AntennaArray Array => solver.Array;

    /// <summary>Moves the probe if anything can. Otherwise the user has put it there.</summary>
    public async Task PlaceProbeAsync(ProbePosition probe)
    {
        if (instruments.Positioner is { } positioner)
        {
            var (azimuthDeg, elevationDeg) = Array.Mounting.ToAzimuthElevation(probe.Direction);
            await positioner.MoveAsync(azimuthDeg, elevationDeg, reservation.Ending);
        }
        else
        {
            instruments.Simulated?.Probe = probe.Direction;
        }

        instruments.Simulated?.ProbeDistanceM = probe.DistanceM;
    }

    public Task<BeamSolution> SolveAsync(BeamCommand command) =>
        queue.RunAsync(Lane.Steering, cancellation => solver.SolveCancellably(command, cancellation), reservation.Ending);

    /// <summary>Latches the safe frame, and keeps the array.</summary>
    public Task RestAsync() => controller.RunAsync(latch => latch.RestReserved(reservation));

    public Task<Complex> ReadAsync(BeamSolution beam) => ReadAsync([.. beam.Codes], beam.Command.FrequencyHz, beam.Command.Path, beam);

    public async Task<Complex> ReadAsync(ChannelCodes[] codes, double frequencyHz, SignalPath path, BeamSolution? beam = null)
    {
        reservation.Ending.ThrowIfCancellationRequested();
        if (frequencyHz != _tunedHz)
        {
            await instruments.Receiver.TuneAsync(frequencyHz, reservation.Ending);
            _tunedHz = frequencyHz;
        }

        await controller.RunAsync(latch => latch.LatchReserved(reservation, codes, path, beam));
        var reading = await instruments.Receiver.ReadAsync(reservation.Ending);
        controller.RequireUndisturbed(reservation);
        ReadingsTaken++;
        return reading;
    }
}
