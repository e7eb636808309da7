using System.Numerics;
using Beamformer.Dsp.Elements;

namespace Beamformer.Dsp.Formats.Networks;

/// <summary>Cuts a Touchstone file's numbers into one S-matrix for each frequency.</summary>
internal sealed class TouchstoneRecords
{
    private const int NoiseNumbers = 5;
    private const double UsualOhms = 50;

    private readonly TouchstoneText _text;
    private readonly TouchstoneOptions _options;
    private readonly string _name;
    private readonly int _ports;
    private readonly List<string> _warnings = [];
    private readonly List<double> _frequenciesHz = [];
    private readonly List<Complex[,]> _matrices = [];

    public TouchstoneRecords(TouchstoneText text, string name)
    {
        Require.That(text.DataLines.Count > 0, name, "it holds no network data; check that it is the right file.");
        (_text, _options, _name) = (text, text.Options!, name);
        _ports = text.IsVersion2
            ? text.Ports ?? throw new InvalidInputException(name, "[Number of Ports] is missing; add it.")
            : PortsOfVersion1();
        Require.That(
            _options.Parameter is not ('h' or 'g') || _ports == 2,
            name,
            "H and G parameters are for two ports only; check the option line."
        );
    }

    public TouchstoneFile ToFile()
    {
        var ohms = Resistances();
        var hasNoise = ReadRecords(ohms) || _text.HasNoise;
        Require.That(
            (_text.Frequencies ?? _matrices.Count) == _matrices.Count,
            _name,
            $"[Number of Frequencies] is {_text.Frequencies}, but the data has {_matrices.Count}; the file may be cut short, so export it again."
        );
        WarnIf(_text.IsVersion2 && !_text.HasEnd, "[End] is missing, so the file may be cut short.");
        WarnIf(
            _text is { IsVersion2: true, TwoPortOrder: null, MatrixFormat: "full" } && _ports == 2,
            "[Two-Port Data Order] is missing, so S21 is taken to come before S12."
        );
        WarnAboutValues();
        var references = References(ohms);
        return new TouchstoneFile(new SParameters(_frequenciesHz, _matrices), _warnings)
        {
            Format =
                $"Touchstone {(_text.IsVersion2 ? 2 : 1)}, {char.ToUpperInvariant(_options.Parameter)}-parameters"
                + (_options.Parameter == 's' ? "" : " converted to S")
                + (hasNoise ? ", noise data skipped" : ""),
            ReferenceOhms = references,
        };
    }

    /// <summary>Only the name says it. The layout is a check, since three one-port records would pass for a two-port one.</summary>
    private int PortsOfVersion1()
    {
        var lines = _text.DataLines;
        var firstRecord = lines[0].Count + lines.Skip(1).TakeWhile(line => line.Count % 2 == 0).Sum(line => line.Count);
        var laidOut = Math.Sqrt((firstRecord - 1) / 2.0);
        var isClear = double.IsInteger(laidOut) && laidOut >= 1;
        var named = Touchstone.PortsInName(_name);
        Require.That(
            named is not null || isClear,
            _name,
            "neither its name nor its layout gives the number of ports; end the name like .s2p."
        );
        var ports = named ?? laidOut;
        Require.That(
            ports is >= 1 and <= Limits.MaxPorts,
            _name,
            $"it claims {NumberText.Format(ports)} ports; the limit is 1 to {Limits.MaxPorts}."
        );
        Require.That(
            !isClear || laidOut == ports,
            $"{_name}, line {lines[0].Line}",
            $"the name says {ports} ports, but the data is laid out for {laidOut}; end the name with .s{laidOut}p, or export it again."
        );
        WarnIf(named is null, $"the name does not end like .s{ports}p, so the number of ports was taken from the layout.");
        return (int)ports;
    }

    private double[] Resistances()
    {
        var given = _text.ReferenceOhms.Count > 0 ? [.. _text.ReferenceOhms] : _options.ReferenceOhms ?? [UsualOhms];
        Require.That(
            given.Length == _ports || (given.Length == 1 && _text.ReferenceOhms.Count == 0),
            _name,
            $"it gives {given.Length} reference resistances for {_ports} ports; give one for each."
        );
        return given.Length == _ports ? given : [.. Enumerable.Repeat(given[0], _ports)];
    }

    /// <summary>Returns whether noise data follows, which in version 1 starts where the frequency stops rising.</summary>
    private bool ReadRecords(double[] ohms)
    {
        var lines = _text.DataLines;
        var size = 1 + (_text.MatrixFormat == "full" ? 2 * _ports * _ports : _ports * (_ports + 1));
        for (var index = 0; index < lines.Count; )
        {
            var (place, start) = ($"{_name}, line {lines[index].Line}", lines[index].Start);
            var frequencyHz = Require.InRange(
                FrequencyUnit.ToHz(_text.Numbers[start], _options.Unit),
                0,
                Limits.MaxFileMagnitude,
                $"{place}: frequency"
            );
            if (_frequenciesHz.Count > 0 && frequencyHz <= _frequenciesHz[^1])
            {
                Require.That(
                    !_text.IsVersion2 && _ports == 2 && lines.Skip(index).All(line => line.Count == NoiseNumbers),
                    place,
                    $"{FrequencyText.Format(frequencyHz)} follows {FrequencyText.Format(_frequenciesHz[^1])}; frequencies must rise, so sort the records and remove repeats."
                );
                return true;
            }

            var count = 0;
            while (count < size && index < lines.Count)
            {
                count += lines[index++].Count;
            }

            Require.That(
                count == size,
                place,
                $"the record that starts here has {count} numbers, but {_ports} ports need {size}; a value is missing or extra, or the file is cut short."
            );
            Require.That(
                (_matrices.Count + 1L) * _ports * _ports <= Limits.MaxNetworkValues,
                place,
                $"the file goes past the limit of {Limits.MaxNetworkValues} values; export fewer frequencies."
            );
            var matrix = MatrixAt(start + 1, place);
            _frequenciesHz.Add(frequencyHz);
            _matrices.Add(
                _options.Parameter == 's'
                    ? matrix
                    : Immittance.ToScattering(matrix, _options.Parameter, _text.IsVersion2 ? ohms : null, place)
            );
        }

        return false;
    }

    private Complex[,] MatrixAt(int index, string place)
    {
        var matrix = new Complex[_ports, _ports];
        var format = _text.MatrixFormat;
        var byColumns = _ports == 2 && _text.TwoPortOrder != "12_21";
        for (var row = 0; row < _ports; row++)
        {
            for (var column = format == "upper" ? row : 0; column < (format == "lower" ? row + 1 : _ports); column++, index += 2)
            {
                var value = _options.ValueOf(_text.Numbers[index], _text.Numbers[index + 1]);
                Require.That(
                    value.Magnitude <= Limits.MaxFileMagnitude,
                    place,
                    "a value of this record is impossibly large; check the format on the option line."
                );
                Require.That(
                    _options.Format != "ma" || _text.Numbers[index] >= 0,
                    place,
                    "a magnitude of this record is negative; the option line should probably say RI or DB."
                );
                matrix[byColumns ? column : row, byColumns ? row : column] = value;
                if (format != "full")
                {
                    matrix[row, column] = matrix[column, row] = value;
                }
            }
        }

        return matrix;
    }

    /// <summary>HFSS leaves R off the option line when it has not renormalised, and gives the true impedances in comments.</summary>
    private Complex[] References(double[] ohms)
    {
        var comment = _text.ImpedanceComment;
        if (comment.Count == 0 || _options.ReferenceOhms is not null || _text.ReferenceOhms.Count > 0)
        {
            WarnIf(
                ohms.Any(value => value != UsualOhms),
                "not every port is referred to 50 Ω. The values are used as they stand, without renormalising."
            );
            return [.. ohms.Select(value => (Complex)value)];
        }

        Require.That(
            comment.Count == 2 * _ports || comment.Count == 2 * _ports * _ports,
            _name,
            $"its \"Port Impedance\" comment has {comment.Count} numbers, which does not fit {_ports} ports; export it again, renormalised to 50 Ω."
        );
        var stride = comment.Count == 2 * _ports ? 2 : 2 * (_ports + 1);
        Complex[] impedances =
        [
            .. Enumerable.Range(0, _ports).Select(port => new Complex(comment[port * stride], comment[(port * stride) + 1])),
        ];
        WarnIf(
            impedances.Any(impedance => (impedance - UsualOhms).Magnitude > 0.5),
            "it is referred to the ports' own impedances and not to 50 Ω. If the feeds are 50 Ω, export it again with renormalisation."
        );
        return impedances;
    }

    private void WarnAboutValues()
    {
        var ports = Enumerable.Range(0, _ports);
        int[] undriven =
        [
            .. ports.Where(column => _matrices.All(matrix => ports.All(row => matrix[row, column] == 0))).Select(column => column + 1),
        ];
        WarnIf(
            _ports > 1 && undriven.Length > 0,
            $"every value with port {NumberList.Format(undriven)} driven is exactly 0, so those were probably not measured. Do not use it as a whole matrix."
        );
        var largest = _matrices.Max(matrix => ports.Max(row => ports.Max(column => matrix[row, column].Magnitude)));
        WarnIf(
            largest > 1.05,
            FormattableString.Invariant(
                $"|S| reaches {largest:G3}, which no passive network does. If it is passive, check the format on the option line."
            )
        );
    }

    private void WarnIf(bool condition, string warning)
    {
        if (condition)
        {
            _warnings.Add($"{_name}: {warning}");
        }
    }
}
