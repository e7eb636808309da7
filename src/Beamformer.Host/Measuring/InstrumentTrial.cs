using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>An instrument or a positioner to try, or both.</summary>
internal sealed record TrialRequest
{
    public string? Instrument { get; init; }

    public string? Positioner { get; init; }

    /// <summary>By default the middle of the array's band.</summary>
    public double? FrequencyHz { get; init; }

    public int Readings { get; init; } = 10;
}

/// <param name="Identity">What it calls itself.</param>
/// <param name="MeasuresPhase">If so, levels are in dB, and otherwise in dBm.</param>
/// <param name="FrequencyHz">Where it was read.</param>
/// <param name="Readings">How many it took.</param>
/// <param name="ReadingsPerSecond">Without the time that the array takes to latch.</param>
/// <param name="LevelDb">Of the readings' mean.</param>
/// <param name="Repeats">How many were the same as the one before.</param>
/// <param name="NoiseDb">Their RMS distance from the mean, on the same scale. Null if they are all the same.</param>
internal sealed record ReceiverTrial(
    string Identity,
    bool MeasuresPhase,
    double FrequencyHz,
    int Readings,
    double ReadingsPerSecond,
    double LevelDb,
    int Repeats,
    double? NoiseDb = null
);

/// <summary>A positioner's own angles and limits, and the direction in which the array therefore has the probe.</summary>
internal sealed record PositionerTrial(double AzimuthDeg, double ElevationDeg, AxisLimits Limits, double ProbeThetaDeg, double ProbePhiDeg);

internal sealed record TrialReport(IReadOnlyList<string> Warnings, ReceiverTrial? Instrument = null, PositionerTrial? Positioner = null);

/// <summary>Tries instruments on whatever the array is doing. It neither keys the array nor moves anything.</summary>
internal static class InstrumentTrial
{
    public const int MaxReadings = 1000;

    // A slow instrument gets fewer readings, so that the request does not time out.
    private static readonly TimeSpan Enough = TimeSpan.FromSeconds(15);

    public static async Task<ReceiverTrial> TryAsync(
        Receiver receiver,
        double frequencyHz,
        int count,
        TimeProvider time,
        CancellationToken cancellation
    )
    {
        await receiver.TuneAsync(frequencyHz, cancellation);
        var started = time.GetTimestamp();
        List<Complex> readings = [];
        while (readings.Count < count && (readings.Count < 2 || time.GetElapsedTime(started) < Enough))
        {
            readings.Add(await receiver.ReadAsync(cancellation));
        }

        var readingsPerSecond = readings.Count / Math.Max(1e-6, time.GetElapsedTime(started).TotalSeconds);
        var mean = readings.Aggregate(Complex.Add) / readings.Count;
        var noise = Math.Sqrt(readings.Sum(reading => (reading - mean).Power()) / (readings.Count - 1));
        return new ReceiverTrial(
            receiver.Identity,
            receiver.MeasuresPhase,
            frequencyHz,
            readings.Count,
            Math.Round(readingsPerSecond, 2),
            Math.Round(Units.FlooredDb(mean.Magnitude), 2),
            readings.Zip(readings.Skip(1)).Count(pair => pair.First == pair.Second),
            readings.Distinct().Count() == 1 ? null : Math.Round(Units.FlooredDb(noise), 2)
        );
    }

    public static PositionerTrial Describe(Positioner positioner)
    {
        var (pose, reach) = (positioner.Pose, positioner.Reach);
        var probe = reach.DirectionAt(pose);
        return new PositionerTrial(
            pose.AzimuthDeg,
            pose.ElevationDeg,
            reach.Limits,
            Math.Round(probe.ThetaDeg, 2),
            Math.Round(probe.PhiDeg, 2)
        );
    }

    public static IEnumerable<string> WarningsOf(ReceiverTrial? trial)
    {
        if (trial is { Repeats: > 0 } && (trial.MeasuresPhase || 2 * trial.Repeats >= trial.Readings))
        {
            var what = trial.NoiseDb is null ? "The readings are all the same" : $"{trial.Repeats} readings repeat the one before";
            yield return $"{what}. Either the instrument takes no new sweep, which a measurement will refuse, "
                + "or its steps are coarser than its noise.";
        }
    }
}
