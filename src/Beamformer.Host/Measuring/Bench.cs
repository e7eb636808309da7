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
    private readonly VariationCheck _variation = new(instruments.Receiver.MeasuresPhase);
    private double _tunedHz;
    private (ChannelCodes[] Codes, Complex Reading) _last = ([], Complex.NaN);

    public string Instrument => instruments.Receiver.Identity;

    public int ReadingsTaken { get; private set; }

    public AntennaArray Array => solver.Array;

    public bool MeasuresPhase => instruments.Receiver.MeasuresPhase;

    public Task PlaceProbeAsync(ProbePosition probe) => instruments.PlaceProbeAsync(probe, reservation.Ending);

    /// <summary>Takes readings off the count that were not kept.</summary>
    public void Uncount(int readings) => ReadingsTaken -= readings;

    public Task<BeamSolution> SolveAsync(BeamCommand command) =>
        queue.RunAsync(Lane.Steering, cancellation => solver.SolveCancellably(command, cancellation), reservation.Ending);

    /// <summary>Latches the safe frame, and keeps the array.</summary>
    public Task RestAsync() => controller.RunAsync(latch => latch.RestReserved(reservation));

    public Task<Complex> ReadAsync(BeamSolution beam) => ReadAsync([.. beam.Codes], beam.Command.FrequencyHz, beam.Command.Path, beam);

    /// <summary>For frames that are unlike each other, so that an instrument that repeats itself can be refused.</summary>
    public async Task<Complex> ReadVaryingAsync(ChannelCodes[] codes, double frequencyHz, SignalPath path, BeamSolution? beam = null)
    {
        var before = _last;
        var reading = await ReadAsync(codes, frequencyHz, path, beam);
        _last = (codes, reading);
        if (codes.AsSpan().SequenceEqual(before.Codes))
        {
            return reading;
        }

        _variation.Add(reading, before.Reading);

        // Only an analyser without noise repeats itself by chance, and that one would do so again.
        if (MeasuresPhase && reading == before.Reading && await instruments.Receiver.ReadAsync(reservation.Ending) != reading)
        {
            throw VariationCheck.Refusal();
        }

        return reading;
    }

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
