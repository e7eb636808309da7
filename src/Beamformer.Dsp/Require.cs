using static System.FormattableString;

namespace Beamformer.Dsp;

/// <summary>Checks on users' values, which throw <see cref="InvalidInputException"/>.</summary>
internal static class Require
{
    public static void That(bool condition, string place, string problem)
    {
        if (!condition)
        {
            throw new InvalidInputException(place, problem);
        }
    }

    public static double Finite(double value, string place) =>
        double.IsFinite(value) ? value : throw new InvalidInputException(place, Invariant($"{value} is not a finite number."));

    public static double Positive(double value, string place) =>
        Finite(value, place) > 0
            ? value
            : throw new InvalidInputException(place, Invariant($"{value} is not positive; use a value above 0."));

    public static double InRange(double value, double min, double max, string place) =>
        Finite(value, place) >= min && value <= max
            ? value
            : throw new InvalidInputException(place, Invariant($"{value} is out of range; use {min} to {max}."));

    public static int InRange(int value, int min, int max, string place) => (int)InRange((double)value, min, max, place);
}
