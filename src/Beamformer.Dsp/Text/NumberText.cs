using System.Globalization;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats;

/// <summary>Numbers as people type them, the same in every locale.</summary>
internal static partial class NumberText
{
    /// <summary>Reads a finite number with a decimal point, or with a decimal comma that cannot be a thousands separator.</summary>
    public static double Parse(string text, string place) =>
        TryParse(WithDecimalPoint(text.Trim(), place), out var value)
            ? Require.Finite(value, place)
            : throw new InvalidInputException(place, $"{Spelling.Quoted(text)} is not a number; write it like 12.5.");

    public static int ParseWhole(string text, string place)
    {
        var number = Parse(text, place);
        Require.That(
            double.IsInteger(number) && Math.Abs(number) <= int.MaxValue,
            place,
            $"{Spelling.Quoted(text)} is not a usable whole number; use one such as 5."
        );
        return (int)number;
    }

    /// <summary>Takes a decimal point only, and the typographic minus that documents put in.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    public static string WithDecimalPoint(string text, string place)
    {
        Require.That(
            !MayBeThousands().IsMatch(text),
            place,
            $"\"{text}\" could mean {text.Replace(",", "")} or {text.Replace(',', '.')}; write the one you mean."
        );
        return text.Replace(',', '.');
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Format(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    [GeneratedRegex("^[+−-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex MayBeThousands();
}
