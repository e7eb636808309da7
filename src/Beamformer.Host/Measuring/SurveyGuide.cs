using System.Security.Cryptography;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>
/// Holds a survey while someone places the probe. The array stays reserved, so nobody else can key it, and "safe" ends the survey.
/// </summary>
internal sealed class SurveyGuide(ChangeSignal changed)
{
    private volatile Wait? _wait;

    public SurveyStop? Waiting => _wait is { Answer.Task.IsCompleted: false } wait ? wait.Stop : null;

    /// <summary>The array must be safe already.</summary>
    public async Task WaitAsync(Bench bench, SurveyCourse course, int placing)
    {
        var stop = new SurveyStop(
            RandomNumberGenerator.GetHexString(12, lowercase: true),
            course.Placings[placing],
            InstructionFor(bench, course, placing)
        );
        var wait = new Wait(stop, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _wait = wait;
        changed.Notify();
        try
        {
            await bench.WaitForAsync(wait.Answer.Task);
        }
        finally
        {
            _wait = null;
            changed.Notify();
        }
    }

    public void Continue(string stopId)
    {
        if (_wait is not { } wait || wait.Stop.Id != stopId || !wait.Answer.TrySetResult())
        {
            throw new ConflictException("No survey is waiting at that stop. It has gone on, or has ended.");
        }
    }

    private static string InstructionFor(Bench bench, SurveyCourse course, int number)
    {
        var placing = course.Placings[number];
        var (azimuthDeg, elevationDeg) = bench.Array.Mounting.ToAzimuthElevation(placing.Direction);
        var polarization = JsonFormat.NameOf(placing.Polarization);
        var turn = Math.Abs(placing.TurnDeg) < 0.5 ? "" : Invariant($", turned by {placing.TurnDeg:0}° from θ towards φ");
        string?[] sentences =
        [
            $"Placing {number + 1} of {course.Placings.Count}.",
            course.IsTurnedBefore(number) ? $"Turn the probe to the polarisation {polarization}." : null,
            course.IsByHand
                ? Invariant($"Put the probe at θ {placing.ThetaDeg:0.#}°, φ {placing.PhiDeg:0.#}° ")
                    + Invariant($"(azimuth {Math.Round(azimuthDeg) % 360}°, elevation {Math.Round(elevationDeg) + 0.0}°), ")
                    + Invariant($"{course.Plan.Settings.DistanceM} m from the centre, polarised {polarization}{turn}.")
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private sealed record Wait(SurveyStop Stop, TaskCompletionSource Answer);
}
