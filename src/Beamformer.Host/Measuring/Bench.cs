using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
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
    public const int MostLateCheckReadings = 1 + NoiseLooks;

    private const int NoiseLooks = 5;

    private readonly VariationCheck _variation = new(instruments.Receiver.MeasuresPhase);
    private double _tunedHz;
    private (ChannelCodes[] Codes, Complex Reading) _last = ([], Complex.NaN);

    /// <summary>Its frames pass the keep-out zones unchecked. A beam that is kept afterwards does not come this way.</summary>
    public bool IsExemptFromZones { get; init; }

    public string Instrument => instruments.Receiver.Identity;

    public int ReadingsTaken { get; private set; }

    public AntennaArray Array => solver.Array;

    public bool MeasuresPhase => instruments.Receiver.MeasuresPhase;

    /// <summary>How often <see cref="ReadVaryingAsync"/> may still take a further reading, where a budget counts them.</summary>
    public int SecondLooksLeft { get; set; } = int.MaxValue;

    public Task PlaceProbeAsync(ProbePosition probe, Polarization? polarization) =>
        instruments.PlaceProbeAsync(probe, polarization ?? default, turnDeg: null, reservation.Ending);

    public Task PlaceProbeAsync(SurveyPlacing placing, double distanceM) =>
        instruments.PlaceProbeAsync(
            new ProbePosition(placing.ThetaDeg, placing.PhiDeg, distanceM),
            placing.Polarization,
            placing.TurnDeg,
            reservation.Ending
        );

    /// <summary>Gives up when the measurement is ended from outside.</summary>
    public Task WaitForAsync(Task task) => task.WaitAsync(reservation.Ending);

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
        if (MeasuresPhase && reading == before.Reading && SecondLooksLeft > 0)
        {
            SecondLooksLeft--;
            if (await instruments.Receiver.ReadAsync(reservation.Ending) != reading)
            {
                throw VariationCheck.Refusal();
            }
        }

        return reading;
    }

    /// <summary>
    /// After <see cref="ReadVaryingAsync"/>, looks at the last frame once more. An instrument that is a sweep behind does vary, but only
    /// now shows that frame. It takes one further reading, and a few more if that one differs.
    /// </summary>
    public async Task RequireNotLateAsync()
    {
        var again = await instruments.Receiver.ReadAsync(reservation.Ending);
        var change = (again - _last.Reading).Magnitude;
        var noise = 0.0;
        for (var look = 0; look < NoiseLooks && change > 0.1 * _variation.TypicalStep; look++)
        {
            noise = Math.Max(noise, (await instruments.Receiver.ReadAsync(reservation.Ending) - again).Magnitude);
        }

        controller.RequireUndisturbed(reservation);
        if (change > 0.1 * _variation.TypicalStep && change > 30 * noise && change > 0.15 * again.Magnitude)
        {
            throw new UntrustedReadingsException(
                "The instrument is a sweep behind the array, so these readings were not kept. Give it a trigger that waits for the sweep."
            );
        }
    }

    public async Task<Complex> ReadAsync(ChannelCodes[] codes, double frequencyHz, SignalPath path, BeamSolution? beam = null)
    {
        reservation.Ending.ThrowIfCancellationRequested();
        if (frequencyHz != _tunedHz)
        {
            await instruments.Receiver.TuneAsync(frequencyHz, reservation.Ending);
            _tunedHz = frequencyHz;
        }

        var pass = await CheckAsync(codes, frequencyHz, path, beam);
        await controller.RunAsync(latch => latch.LatchReserved(reservation, codes, path, pass, beam));
        var reading = await instruments.Receiver.ReadAsync(reservation.Ending);
        controller.RequireUndisturbed(reservation);
        ReadingsTaken++;
        return reading;
    }

    private async Task<ZonePass> CheckAsync(ChannelCodes[] codes, double frequencyHz, SignalPath path, BeamSolution? beam)
    {
        var judge = solver.GateOf(path);
        if (judge.Zones.Count == 0)
        {
            return default;
        }

        if (IsExemptFromZones)
        {
            return ZonePass.Waived(judge, codes);
        }

        var band = beam is null ? new FrequencyBand(frequencyHz, frequencyHz) : ZoneGate.BandOf(beam.Command, frequencyHz);
        return await queue.RunAsync(
            Lane.Steering,
            cancellation => ZonePass.Check(judge, codes, band, beam?.Aims ?? [], cancellation),
            reservation.Ending
        );
    }
}
