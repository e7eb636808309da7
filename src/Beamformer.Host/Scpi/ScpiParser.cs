using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Beamformer.Host.Scpi;

/// <summary>One keyword of a header, with its numeric suffix if it had one.</summary>
internal readonly record struct Keyword(string Name, int? Suffix)
{
    public override string ToString() => FormattableString.Invariant($"{Name}{Suffix}");
}

/// <summary>One command or query, with its whole path from the root.</summary>
internal sealed record ProgramUnit(Keyword[] Header, bool IsQuery, IReadOnlyList<Parameter> Parameters);

/// <summary>Reads the units of one program message, one at a time, so that those before a mistake still run.</summary>
internal sealed partial class ScpiParser(byte[] message)
{
    private const int MaxExponent = 32_000;

    // A character for each byte, so that a place in the text is a place in the message.
    private readonly string _text = Encoding.Latin1.GetString(message);
    private Keyword[] _path = [];
    private int _at;

    private bool IsAtUnitEnd => _at == _text.Length || _text[_at] == ';';

    /// <summary>Null at the end of the message.</summary>
    public ProgramUnit? Next()
    {
        while (_at < _text.Length && _text[_at] is <= ' ' or ';')
        {
            _at++;
        }

        if (_at == _text.Length)
        {
            return null;
        }

        var header = Take(HeaderPattern()) ?? throw Unexpected(ScpiError.SyntaxError, "a header");
        if (!SkipBlanks() && !IsAtUnitEnd)
        {
            throw Unexpected(ScpiError.SyntaxError, "a blank after the header");
        }

        return new ProgramUnit(Resolve(header.Value.TrimEnd('?')), header.Value.EndsWith('?'), ReadParameters());
    }

    private static Keyword KeywordOf(string text)
    {
        var name = text.AsSpan().TrimEnd("0123456789").ToString();
        return new Keyword(
            name,
            name == text ? null
                : int.TryParse(text.AsSpan(name.Length), CultureInfo.InvariantCulture, out var suffix) ? suffix
                : int.MaxValue
        );
    }

    [GeneratedRegex(@"\G(\*[A-Za-z]+|:?[A-Za-z][A-Za-z0-9_]*(:[A-Za-z][A-Za-z0-9_]*)*)\??")]
    private static partial Regex HeaderPattern();

    [GeneratedRegex(@"\G([+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+))(?:(?>[ \t]*)[Ee](?>[ \t]*)([+-]?[0-9]+))?(?:(?>[ \t]*)([A-Za-z]+))?")]
    private static partial Regex DecimalPattern();

    [GeneratedRegex(@"\G#(?:[Hh][0-9A-Fa-f]+|[Qq][0-7]+|[Bb][01]+)")]
    private static partial Regex RadixPattern();

    [GeneratedRegex(@"\G[A-Za-z][A-Za-z0-9_]*")]
    private static partial Regex WordPattern();

    [GeneratedRegex("""\G(?:"(?>[^"]+|"")*"(?!")|'(?>[^']+|'')*'(?!'))""")]
    private static partial Regex TextPattern();

    private Keyword[] Resolve(string header)
    {
        if (header[0] == '*')
        {
            return [new Keyword(header, null)];
        }

        Keyword[] whole = [.. header[0] == ':' ? [] : _path, .. header.TrimStart(':').Split(':').Select(KeywordOf)];
        _path = whole[..^1];
        return whole;
    }

    private List<Parameter> ReadParameters()
    {
        List<Parameter> parameters = [];
        while (!IsAtUnitEnd)
        {
            if (parameters.Count > 0)
            {
                _at += _text[_at] == ',' ? 1 : throw Unexpected(ScpiError.InvalidSeparator, "a comma or a semicolon");
                SkipBlanks();
            }

            parameters.Add(IsAtUnitEnd || _text[_at] == ',' ? throw Unexpected(ScpiError.MissingParameter, "a value") : ReadParameter());
            SkipBlanks();
        }

        return parameters;
    }

    private Parameter ReadParameter()
    {
        var start = _at;
        if (_text[start] is '"' or '\'' && _text[start] is var quote)
        {
            var quoted = Take(TextPattern()) ?? throw new ScpiException(ScpiError.InvalidStringData, "the closing quote is missing.");
            return new TextParameter(Encoding.UTF8.GetString(message, start + 1, quoted.Length - 2).Replace($"{quote}{quote}", $"{quote}"));
        }

        if (Take(DecimalPattern()) is { Groups: var parts })
        {
            var exponent = parts[2].Success
                ? Math.Clamp(double.Parse(parts[2].Value, CultureInfo.InvariantCulture), -MaxExponent, MaxExponent)
                : 0;
            return new NumberParameter(parts[1].Value, (int)exponent, parts[3].Value.ToUpperInvariant());
        }

        if (Take(RadixPattern())?.Value.ToUpperInvariant() is { } digits)
        {
            var radix = digits[1] switch
            {
                'H' => 16,
                'Q' => 8,
                _ => 2,
            };
            var value = digits[2..].Aggregate(0.0, (sum, digit) => Math.Min(1e300, (sum * radix) + "0123456789ABCDEF".IndexOf(digit)));
            return new NumberParameter(value.ToString("F0", CultureInfo.InvariantCulture), 0, "");
        }

        return _text[start] == '#'
            ? ReadBlock()
            : new WordParameter((Take(WordPattern()) ?? throw Unexpected(ScpiError.SyntaxError, "a value")).Value);
    }

    private BlockParameter ReadBlock()
    {
        var rest = _text.AsSpan(_at + 1);
        if (
            rest is not [>= '1' and <= '9', ..]
            || (rest[0] - '0' is var digits && rest.Length <= digits)
            || !int.TryParse(rest.Slice(1, digits), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            || count > rest.Length - 1 - digits
        )
        {
            throw new ScpiException(
                ScpiError.InvalidBlockData,
                "write #, one digit from 1 to 9, that many digits of byte count, and the bytes."
            );
        }

        _at += 2 + digits + count;
        return new BlockParameter(message.AsMemory(_at - count, count));
    }

    private Match? Take(Regex pattern)
    {
        var match = pattern.Match(_text, _at);
        _at += match.Length;
        return match.Success ? match : null;
    }

    private bool SkipBlanks()
    {
        var start = _at;
        while (_at < _text.Length && _text[_at] <= ' ')
        {
            _at++;
        }

        return _at > start;
    }

    private ScpiException Unexpected(ScpiError code, string wanted) =>
        new(
            _at < _text.Length && _text[_at] > '~' ? ScpiError.InvalidCharacter : code,
            $"expected {wanted} at byte {Replies.Of(_at + 1)}."
        );
}
