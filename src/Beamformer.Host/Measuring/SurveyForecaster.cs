using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>Says what a survey will take and give. It reads no instrument, since every reading counts against the budget.</summary>
internal static class SurveyForecaster
{
    private const double AssumedReadingsPerSecond = 20;
    private const double AssumedSpeedDegPerS = 6;
    private const double AssumedSettlingS = 1;
    private const double AssumedHandlingS = 60;
    private const double HarmlessGapDeg = 45;

    /// <exception cref="Dsp.InvalidInputException">A placing is beyond the positioner.</exception>
    public static SurveyForecast Of(SurveyCourse course)
    {
        var placingsLeft = course.PlacingsLeft.Count();
        var readings = placingsLeft == 0 ? 0 : (placingsLeft * course.Plan.PlacingReadings) + Bench.MostLateCheckReadings;
        (double Seconds, string Basis)[] parts = [Reading(course, readings), Travel(course), Handling(course)];
        var seconds = Math.Ceiling(parts.Sum(part => part.Seconds));
        var bases = string.Join("; ", parts.Where(part => part.Seconds > 0).Select(part => part.Basis));

        var polarizations = course.Polarizations;
        var directions = course.Placings.Count / polarizations.Length;
        var nullDb = course.Plan.ForecastNullDb;
        string?[] summary =
        [
            $"The plan has {directions} directions, with the probe polarised {string.Join(" and then ", polarizations.Select(one => JsonFormat.NameOf(one)))}.",
            course.Earlier is null
                ? null
                : $"Survey {course.Id}, begun at {course.Earlier.StartedAt}, is carried on: {course.FirstPlacing} of its {course.Placings.Count} placings are done.",
            readings == 0
                ? "Nothing is left to measure."
                : $"It takes up to {readings} readings and about {DurationText(seconds)}: {bases}.",
            Invariant($"By a rule of thumb, an array with typical errors will then have nulls of about {nullDb:0} dB."),
        ];
        return new SurveyForecast(directions, polarizations, readings, seconds, nullDb, [.. summary.OfType<string>()], course.Earlier?.Id);
    }

    public static IReadOnlyList<string> WarningsOf(SurveyCourse course)
    {
        List<string> warnings = [];
        if (course is { Earlier: null, Newest: { Done: > 0 } other } && other.Done < other.Total)
        {
            warnings.Add($"Survey {other.Id} is unfinished, but has another plan. It is kept, and this is a new one.");
        }

        var gapDeg = 5 * Math.Round(course.WidestGapDeg / 5);
        if (gapDeg > HarmlessGapDeg)
        {
            var limit = course.Reach?.OnlyElevationDeg is null ? "reaches only part of the sphere" : "keeps to one elevation";
            warnings.Add(
                Invariant(
                    $"The positioner {limit}, so some directions are about {gapDeg}° from any that the survey sees. Expect less there."
                )
            );
        }

        if (!course.Plan.Array.IsPolarised && course.Polarizations is not [Polarization.Theta])
        {
            warnings.Add("The polarisation has no effect, since only patches and imported patterns have one.");
        }

        return warnings;
    }

    private static (double Seconds, string Basis) Reading(SurveyCourse course, int readings) =>
        course.Timed is { ReadingsPerSecond: { } rate } timed
            ? (readings / rate, Invariant($"{TwoDigits(rate):0.######} readings a second, as in survey {timed.Id}"))
            : (readings / AssumedReadingsPerSecond, Invariant($"an assumed {AssumedReadingsPerSecond} readings a second"));

    private static (double Seconds, string Basis) Travel(SurveyCourse course)
    {
        if (course.Reach is not { } reach)
        {
            return (0, "");
        }

        var travelDeg = reach.TravelDeg(course.Placings.Skip(course.FirstPlacing));
        return (
            (travelDeg / AssumedSpeedDegPerS) + (course.PlacingsLeft.Count() * AssumedSettlingS),
            Invariant(
                $"{travelDeg:0}° of travel at an assumed {AssumedSpeedDegPerS}° a second, and {AssumedSettlingS} s to settle each time"
            )
        );
    }

    private static (double Seconds, string Basis) Handling(SurveyCourse course)
    {
        var stops = course.PlacingsLeft.Count(course.StopsBefore);
        return (stops * AssumedHandlingS, Invariant($"{stops} stop{(stops == 1 ? "" : "s")} by hand at an assumed {AssumedHandlingS} s"));
    }

    private static double TwoDigits(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return unit * Math.Round(value / unit);
    }

    private static string DurationText(double seconds) =>
        seconds switch
        {
            < 100 => Invariant($"{seconds:0} s"),
            < 6000 => Invariant($"{seconds / 60:0} min"),
            _ => Invariant($"{seconds / 3600:0.#} h"),
        };
}
