namespace Beamformer.Dsp.Formats.Networks;

/// <summary>Sorts the lines of a Touchstone file into its settings and its run of numbers.</summary>
internal sealed class TouchstoneText
{
    private const int MaxNumbers = 3 * Limits.MaxNetworkValues;
    private const string ImpedanceLabel = "Port Impedance";

    private readonly TextLines _lines;
    private Section _section;
    private bool _inImpedanceComment;

    public TouchstoneText(string text, string name)
    {
        _lines = new TextLines(text, name);
        while (_section != Section.End && _lines.MoveNext())
        {
            var line = _lines.Current;
            if (line[0] == '!')
            {
                ReadComment(line[1..].Trim());
                continue;
            }

            _inImpedanceComment = false;
            ReadLine(line.IndexOf('!') is >= 0 and var comment ? line[..comment].Trim() : line);
        }
    }

    private enum Section
    {
        Data,
        Reference,
        Information,
        Noise,
        End,
    }

    public TouchstoneOptions? Options { get; private set; }

    public bool IsVersion2 { get; private set; }

    public bool HasEnd => _section == Section.End;

    public bool HasNoise { get; private set; }

    public int? Ports { get; private set; }

    public int? Frequencies { get; private set; }

    public string? TwoPortOrder { get; private set; }

    public string MatrixFormat { get; private set; } = "full";

    public List<double> ReferenceOhms { get; } = [];

    /// <summary>The real and imaginary parts in HFSS's first "! Port Impedance" comment.</summary>
    public List<double> ImpedanceComment { get; } = [];

    public List<double> Numbers { get; } = [];

    public List<(int Line, int Start, int Count)> DataLines { get; } = [];

    private void ReadComment(ReadOnlySpan<char> comment)
    {
        var opens =
            ImpedanceComment.Count == 0 && DataLines.Count > 0 && comment.StartsWith(ImpedanceLabel, StringComparison.OrdinalIgnoreCase);
        var numbers = opens ? comment[ImpedanceLabel.Length..] : comment;
        _inImpedanceComment =
            (opens || _inImpedanceComment)
            && numbers.ContainsAnyInRange('0', '9')
            && numbers
                .ToString()
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .All(word => NumberText.TryParse(word, out var value) && double.IsFinite(value));
        if (_inImpedanceComment)
        {
            ImpedanceComment.AddRange(_lines.Numbers(numbers));
        }
    }

    private void ReadLine(ReadOnlySpan<char> line)
    {
        if (line[0] == '[')
        {
            var close = line.IndexOf(']');
            Require.That(close > 0, _lines.Place, "the keyword has no closing bracket; add it.");
            ReadKeyword(line[..(close + 1)].ToString(), line[(close + 1)..].Trim().ToString().ToLowerInvariant());
        }
        else if (_section is Section.Information or Section.Noise)
        {
            return;
        }
        else if (line[0] == '#')
        {
            Options ??= TouchstoneOptions.Parse(line[1..].ToString(), _lines);
        }
        else if (_section == Section.Reference)
        {
            AddReferences(line);
        }
        else
        {
            AddData(line);
        }
    }

    private void AddData(ReadOnlySpan<char> line)
    {
        if (Options is null)
        {
            throw _lines.Refusal("no option line comes before this, so the units are unknown; add one such as # GHz S MA R 50.");
        }

        // An exact zero has no level, and some programs write that as -inf.
        var numbers = _lines.Numbers(
            Options.Format == "db" ? line.ToString().Replace("-inf", "-9999", StringComparison.OrdinalIgnoreCase) : line
        );
        DataLines.Add((_lines.Number, Numbers.Count, numbers.Count));
        Numbers.AddRange(numbers);
        if (Numbers.Count > MaxNumbers)
        {
            throw _lines.Refusal($"the file goes past the limit of {Limits.MaxNetworkValues} values; export fewer frequencies.");
        }
    }

    private void AddReferences(ReadOnlySpan<char> piece)
    {
        ReferenceOhms.AddRange(_lines.Numbers(piece));
        Require.That(
            ReferenceOhms.Count <= Ports && ReferenceOhms.All(ohms => ohms > 0),
            _lines.Place,
            "[Reference] needs one positive resistance for each port, after [Number of Ports]; check both."
        );
        _section = ReferenceOhms.Count < Ports ? Section.Reference : Section.Data;
    }

    private void ReadKeyword(string keyword, string argument)
    {
        var key = string.Concat(keyword.Where(char.IsLetter)).ToLowerInvariant();
        if (_section == Section.Information)
        {
            _section = key == "endinformation" ? Section.Data : _section;
            return;
        }

        switch (key)
        {
            case "version":
                Require.That(
                    _lines.Single(argument) is >= 2 and < 3,
                    _lines.Place,
                    $"version {Spelling.Quoted(argument)} is not known; export as Touchstone 1 or 2."
                );
                IsVersion2 = true;
                break;
            case var _ when !IsVersion2:
                throw _lines.Refusal($"{Spelling.Quoted(keyword)} needs version 2; start the file with [Version] 2.0.");
            case "numberofports":
                Ports = _lines.Count(_lines.Single(argument), Limits.MaxPorts, "ports");
                break;
            case "numberoffrequencies":
                Frequencies = _lines.Count(_lines.Single(argument), Limits.MaxNetworkValues / (Ports * Ports ?? 1), "frequencies");
                break;
            case "twoportdataorder":
                TwoPortOrder = argument is "12_21" or "21_12"
                    ? argument
                    : throw _lines.Refusal("the order is not known; use 12_21 or 21_12.");
                break;
            case "matrixformat":
                MatrixFormat = argument is "full" or "lower" or "upper"
                    ? argument
                    : throw _lines.Refusal("the format is not known; use Full, Lower or Upper.");
                break;
            case "reference":
                AddReferences(argument);
                break;
            case "mixedmodeorder":
                throw _lines.Refusal("these are mixed-mode parameters, whose rows are modes and not ports; export single-ended ones.");
            case "numberofnoisefrequencies":
                break;
            default:
                HasNoise |= key == "noisedata";
                _section = key switch
                {
                    "begininformation" => Section.Information,
                    "networkdata" => Section.Data,
                    "noisedata" => Section.Noise,
                    "end" => Section.End,
                    _ => throw _lines.Refusal(
                        $"the keyword {Spelling.Quoted(keyword)} is not known; check its spelling, or export without it."
                    ),
                };
                break;
        }
    }
}
