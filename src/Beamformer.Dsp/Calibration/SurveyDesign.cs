using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Calibration;

/// <summary>Spends a budget of readings on directions and on the chips.</summary>
internal static class SurveyDesign
{
    private const int UsualDirections = 50;
    private const int MostDirections = 120;

    // A third of the readings go to the chips.
    private const double ChipShare = 0.54;
    private const int MostChipReadingsPerElement = 60;
    private const int DirectionsPerTour = 10;
    private const int Candidates = 2000;

    public static SurveySettings Fill(AntennaArray array, SurveySettings settings, SurveyLimits limits)
    {
        var polarizations = limits.Polarizations;
        Require.That(
            polarizations.Count is 1 or 2 && polarizations.Distinct().Count() == polarizations.Count,
            "polarizations",
            "give one, or two that differ."
        );
        Require.That(
            polarizations.Count == 1 || array.IsPolarised,
            "polarizations",
            "the configured elements have no polarisation; use patches, import an element's pattern, or measure one polarisation."
        );
        var mostDirections = Require.InRange(limits.Directions ?? MostDirections, SurveyPlan.MinPlacings, MostDirections, "directions");

        var patterns = SurveyPlan.PatternsFor(array).Order + SurveyPlan.Repeats;
        var usualBlock = patterns + (int)(ChipShare * (patterns - SurveyPlan.Repeats) + 0.5);
        var blocksPerDirection = settings.FrequenciesHz.Count * polarizations.Count;
        var usualBudget = (int)Math.Min(SurveyPlan.MaxReadings, (long)UsualDirections * usualBlock * blocksPerDirection);
        var budget = Require.InRange(limits.Budget ?? usualBudget, 1, SurveyPlan.MaxReadings, "budget");
        var least = (long)SurveyPlan.MinPlacings * patterns * blocksPerDirection;
        Require.That(
            budget >= least,
            "budget",
            $"{budget} readings are too few for {SurveyPlan.MinPlacings} directions; give at least {least}."
        );

        var wanted = Math.Clamp(budget / blocksPerDirection / usualBlock, SurveyPlan.MinPlacings, mostDirections);
        var placings = Toured(Spread(wanted, new FieldOfView(array.Layout), limits.Nearest ?? OnWholeDegrees));
        Require.That(
            placings.Count >= SurveyPlan.MinPlacings,
            "positioner",
            "it reaches too few directions for a survey; widen its limits."
        );
        var left = (budget / blocksPerDirection / placings.Count) - patterns;
        return settings with
        {
            Placings =
            [
                .. polarizations.SelectMany(polarization => placings.Select(placing => placing with { Polarization = polarization })),
            ],
            ChipReadings = Math.Min(left, MostChipReadingsPerElement * array.Count / placings.Count),
        };
    }

    /// <summary>From the errors that remain in simulated surveys of 92 elements, over the number of elements that carry a beam.</summary>
    public static double ForecastNullDb(SurveyPlan plan)
    {
        var directions = plan.Settings.Placings.Select(placing => placing.Direction).Distinct().ToArray();
        var gapsDeg = Fibonacci(200)
            .Where(new FieldOfView(plan.Array.Layout).Contains)
            .Select(other => directions.Min(other.AngleToDeg))
            .Order()
            .ToArray();
        var evenDirections = Math.Pow(83 / Math.Max(gapsDeg[gapsDeg.Length / 2], 1), 2);
        var patternError = 0.011 + (0.2 / Math.Min(directions.Length, evenDirections));
        var chipReadingsPerElement = (double)plan.Settings.ChipReadings * plan.Settings.Placings.Count / plan.Array.Count;
        var chipError = 0.08 / Math.Sqrt(1 + (8 * chipReadingsPerElement));
        var variance = ((patternError * patternError) + (chipError * chipError)) / (0.8 * plan.Array.Count);
        return Math.Round(Units.PowerToDb(Math.Log(2) * variance));
    }

    private static SurveyPlacing OnWholeDegrees(Direction direction) =>
        new(Math.Clamp(Math.Round(direction.ThetaDeg), 1, 179), Math.Round(direction.PhiDeg) % 360);

    private static IEnumerable<Direction> Fibonacci(int count) =>
        Enumerable
            .Range(0, count)
            .Select(index =>
                Direction.FromAngles(double.RadiansToDegrees(Math.Acos(1 - ((2 * index) + 1.0) / count)), index * 137.50776405)
            );

    /// <summary>Each is as far as can be from those before it, so that any stretch of the list covers all that can be reached.</summary>
    private static List<SurveyPlacing> Spread(int count, FieldOfView view, Func<Direction, SurveyPlacing> nearest)
    {
        var candidates = Fibonacci(Candidates).Where(view.Contains).Select(nearest).Distinct().ToArray();
        var directions = Array.ConvertAll(candidates, candidate => candidate.Direction.Unit);
        var gaps = Array.ConvertAll(candidates, _ => double.MaxValue);
        List<SurveyPlacing> chosen = [];
        for (var next = candidates.Length / 3; chosen.Count < count && gaps[next] > 1e-3; next = Array.IndexOf(gaps, gaps.Max()))
        {
            chosen.Add(candidates[next]);
            for (var index = 0; index < gaps.Length; index++)
            {
                gaps[index] = Math.Min(gaps[index], (directions[index] - directions[next]).Length);
            }
        }

        return chosen;
    }

    /// <summary>Several tours, each of all that can be reached, keep drift from looking like a pattern. Within one, the way is short.
    /// The best spread comes last, so that every gain is known as it was at the end.</summary>
    private static List<SurveyPlacing> Toured(List<SurveyPlacing> spread)
    {
        List<SurveyPlacing> route = [];
        foreach (var tour in spread.Chunk(DirectionsPerTour).Reverse().Select(Enumerable.ToList))
        {
            while (tour.Count > 0)
            {
                var from = route.LastOrDefault(tour[0]).Direction;
                route.Add(tour.MinBy(placing => from.AngleToDeg(placing.Direction))!);
                tour.Remove(route[^1]);
            }
        }

        return route;
    }
}
