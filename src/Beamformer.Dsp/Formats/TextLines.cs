using System.Globalization;

namespace Beamformer.Dsp.Formats;

/// <summary>
/// Walks the lines of a solver's or an instrument's file without copying them, since there may be millions. Blank ones are skipped.
/// </summary>
internal sealed class TextLines(string text, string source)
{
    private const int MaxNumbersOnLine = (2 * Limits.MaxPorts * Limits.MaxPorts) + 1;

    private readonly List<double> _numbers = [];
    private int _start;
    private int _end = -1;

    /// <summary>The present line's number, from 1.</summary>
    public int Number { get; private set; }

    public ReadOnlySpan<char> Current => text.AsSpan(_start.._end).Trim();

    public string Place => $"{source}, line {Number}";

    public bool MoveNext()
    {
        while (_end + 1 < text.Length)
        {
            _start = _end + 1;
            _end = text.IndexOf('\n', _start) is >= 0 and var end ? end : text.Length;
            Number++;
            if (!Current.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    public InvalidInputException Refusal(string problem) => new(Place, problem);

    /// <summary>The numbers in a piece of this line. The list is reused by the next call.</summary>
    public List<double> Numbers(ReadOnlySpan<char> piece, string separators = " \t\u00A0")
    {
        _numbers.Clear();
        foreach (var range in piece.SplitAny(separators))
        {
            var word = piece[range];
            if (word.IsEmpty)
            {
                continue;
            }

            if (_numbers.Count == MaxNumbersOnLine)
            {
                throw Refusal($"it holds more than {MaxNumbersOnLine} numbers; check that this is the right file.");
            }

            _numbers.Add(
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
                    ? value
                    : NumberText.Parse(word.ToString(), Place)
            );
        }

        return _numbers;
    }

    /// <summary>A count that a header claims. It is checked here, before anything is sized by it.</summary>
    public int Count(double value, int max, string what) =>
        double.IsInteger(value) && value >= 1 && value <= max
            ? (int)value
            : throw Refusal($"the number of {what} is {NumberText.Format(value)}; it must be a whole number from 1 to the limit of {max}.");

    public double Single(ReadOnlySpan<char> piece) =>
        Numbers(piece) is [var value]
            ? value
            : throw Refusal($"{Spelling.Quoted(Current.ToString())} should give one number; check the line.");
}
