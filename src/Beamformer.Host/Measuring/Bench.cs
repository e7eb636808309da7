using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Control;

namespace Beamformer.Host.Measuring;

/// <summary>A job for an instrument, checked and ready to run.</summary>
internal interface IMeasurement
{
    string Kind { get; }

    int Total { get; }

    /// <summary>Readings that an earlier, interrupted run has taken.</summary>
    int AlreadyDone => 0;

    string? Run => null;

    /// <summary>Returns what it adds to the final report.</summary>
    Task<Func<MeasurementReport, MeasurementReport>> RunAsync(Bench bench);
}

/// <summary>What a running measurement works with: the reserved array, its instrument, and whatever moves the probe.</summary>
internal sealed class Bench(
    ArrayController controller,
    Reservation reservation,
    IReceiver receiver,
    Positioner? positioner,
    SimulatedBench? simulated
)
{
    private double _tunedHz;

    public string Instrument => receiver.Identity;

    public int ReadingsTaken { get; private set; }

    public AntennaArray Array => controller.Setup.Array;

    /// <summary>Moves the probe if anything can. Otherwise the user has put it there.</summary>
    public async Task PlaceProbeAsync(ProbePosition probe)
    {
        if (positioner is not null)
        {
            var (azimuthDeg, elevationDeg) = Array.Mounting.ToAzimuthElevation(probe.Direction);
            await positioner.MoveAsync(azimuthDeg, elevationDeg, reservation.Ending);
        }

        if (simulated is not null)
        {
            (simulated.Probe, simulated.ProbeDistanceM) = (positioner is null ? probe.Direction : simulated.Probe, probe.DistanceM);
        }
    }

    public Task<Complex> ReadAsync(BeamSolution beam) => ReadAsync([.. beam.Codes], beam.Command.FrequencyHz, beam.Command.Path, beam);

    public async Task<Complex> ReadAsync(ChannelCodes[] codes, double frequencyHz, SignalPath path, BeamSolution? beam = null)
    {
        if (frequencyHz != _tunedHz)
        {
            await receiver.TuneAsync(_tunedHz = frequencyHz, reservation.Ending);
        }

        await controller.LatchReservedAsync(reservation, codes, path, beam);
        var reading = await receiver.ReadAsync(reservation.Ending);
        controller.RequireUndisturbed(reservation);
        ReadingsTaken++;
        return reading;
    }
}
