using System.Numerics;
using System.Text.RegularExpressions;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Formats;

/// <summary>Reads the measured gain of each state of a part, from a table or from one Touchstone file for each state.</summary>
internal static partial class StateTableFile
{
    private const string Example = "state,frequencyHz,gainDb,phaseDeg";

    private static readonly string[] State = ["state", "code", "statenumber"];
    private static readonly string[] Decibels = ["db"];

    public static MeasuredStates ReadTable(Stream stream, string name)
    {
        var text = TextInput.Read(stream, name, Limits.MaxTextFileBytes);
        Table.RequireAtMost(text, name, Limits.MaxMeasuredValues, $"{Limits.MaxMeasuredValues} values");
        var table = Table.Parse(
            text,
            name,
            headings => headings.Length >= 3 && headings.Any(heading => State.Contains(heading.Name)),
            Example
        );
        Require.That(
            table.RowCount <= Limits.MaxMeasuredValues,
            name,
            $"it goes past the limit of {Limits.MaxMeasuredValues} values; keep fewer frequencies."
        );
        var (stateColumn, frequenciesHz, gainOf) = (
            table.Find("state") ?? table.Find(State)!.Value,
            table.FrequenciesHz(),
            GainReader(table, name)
        );
        var states = new SortedDictionary<int, SortedDictionary<double, Complex>>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var state = StateNumber(table.Number(row, stateColumn), table.PlaceOf(row, stateColumn));
            states.TryAdd(state, []);
            Require.That(
                states[state].TryAdd(frequenciesHz?[row] ?? 0, gainOf(row)),
                $"{name}, line {table.LineOf(row)}",
                $"state {state} is given twice at this frequency; remove one row."
            );
        }

        return Assemble(states, name, _ => name);
    }

    /// <summary>Takes S21 from each of a folder's Touchstone files. <paramref name="read"/> opens one by its name.</summary>
    public static MeasuredStates ReadFolder(IEnumerable<string> fileNames, string folder, Func<string, TouchstoneFile> read)
    {
        string[] names = [.. fileNames.Where(name => Touchstone.HasEnding(name) && !name.StartsWith('.')).Order(StringComparer.Ordinal)];
        Require.That(names.Length > 1, folder, "it needs a Touchstone file for each state; name them like state-0.s2p, state-1.s2p.");
        var owners = new Dictionary<int, string>();
        foreach (var (name, state) in names.Zip(StatesIn(names, folder)))
        {
            Require.That(owners.TryAdd(state, name), folder, $"both {owners[state]} and {name} are state {state}; remove one.");
        }

        var states = new SortedDictionary<int, SortedDictionary<double, Complex>>();
        foreach (var (state, name) in owners)
        {
            var network = read(name).Parameters;
            Require.That(
                network.Ports == 2,
                Path.Join(folder, name),
                $"it has {network.Ports} ports; a state needs a two-port measurement, with S21 through the part."
            );
            Require.That(
                (long)names.Length * network.FrequenciesHz.Length <= Limits.MaxMeasuredValues,
                folder,
                $"it goes past the limit of {Limits.MaxMeasuredValues} values; keep fewer frequencies."
            );
            states[state] = new(
                network.FrequenciesHz.ToDictionary(frequencyHz => frequencyHz, frequencyHz => network.At(frequencyHz)[1, 0])
            );
        }

        return Assemble(states, folder, state => Path.Join(folder, owners[state]));
    }

    /// <summary>The state is the one number that differs between the names, so a part number or a date may be there too.</summary>
    private static IEnumerable<int> StatesIn(string[] names, string folder)
    {
        string[][] numbers =
        [
            .. names.Select(name => Digits().Matches(Path.GetFileNameWithoutExtension(name)).Select(match => match.Value).ToArray()),
        ];
        var odd = Array.FindIndex(numbers, found => found.Length == 0 || found.Length != numbers[0].Length);
        Require.That(
            odd < 0,
            folder,
            $"{names[Math.Max(odd, 0)]} is not numbered like {names[odd == 0 ? ^1 : 0]}; keep only the states' files here, named like state-0.s2p."
        );
        int[] varying = [.. Enumerable.Range(0, numbers[0].Length).Where(index => numbers.Any(found => found[index] != numbers[0][index]))];
        Require.That(
            varying.Length == 1,
            folder,
            "exactly one number must differ between the files' names, the state; name them like state-0.s2p, state-1.s2p."
        );
        return names.Select((name, index) => StateNumber(NumberText.Parse(numbers[index][varying[0]], name), Path.Join(folder, name)));
    }

    private static int StateNumber(double value, string place) =>
        double.IsInteger(value) && value is >= 0 and < StateTable.MaxStates
            ? (int)value
            : throw new InvalidInputException(
                place,
                $"{NumberText.Format(value)} is not a state; number them in decimal from 0, up to {StateTable.MaxStates - 1}."
            );

    private static Func<int, Complex> GainReader(Table table, string name)
    {
        if (
            table.Find("re", "real", "s21re", "res21") is { } real
            && table.Find("im", "imag", "imaginary", "s21im", "ims21") is { } imaginary
        )
        {
            return row => new Complex(table.Number(row, real), table.Number(row, imaginary));
        }

        var phase = table.Find("phase", "s21phase", "phases21", "angle");
        var gain = table.FindWithUnit(["gain", "s21", "mag", "magnitude", "s21mag", "level"], Decibels);
        if (phase is null || (gain ?? table.FindWithUnit(["loss", "insertionloss", "attenuation"], Decibels)) is not var (level, unit))
        {
            throw new InvalidInputException(
                name,
                $"no column gives the {(phase is null ? "phase" : "gain")}; use a header like {Example}, or re and im for the last two."
            );
        }

        Require.That(unit == "db", name, $"{table.Headings[level].Name} is not marked as decibels; give it in dB, and head it gainDb.");
        table.RequireClearAngles(phase.Value);
        return row => Units.Phasor((gain is null ? -1 : 1) * table.Number(row, level), table.AngleDeg(row, phase.Value));
    }

    private static MeasuredStates Assemble(
        SortedDictionary<int, SortedDictionary<double, Complex>> states,
        string source,
        Func<int, string> placeOf
    )
    {
        int[] missing = [.. Enumerable.Range(0, states.Keys.Max()).Where(state => !states.ContainsKey(state))];
        Require.That(
            missing.Length == 0,
            source,
            $"it lacks state {NumberList.Format([.. missing.Take(20)])}{(missing.Length > 20 ? " and more" : "")}; measure every state, counting from 0."
        );
        foreach (var (state, gains) in states)
        {
            if (gains.Keys.Except(states[0].Keys).Concat(states[0].Keys.Except(gains.Keys)).Take(1).ToArray() is [var oddHz])
            {
                throw new InvalidInputException(
                    placeOf(state),
                    $"only one of states 0 and {state} has {FrequencyText.Format(oddHz)}; measure every state at the same frequencies."
                );
            }

            Require.That(
                gains.Values.All(gain => gain.Magnitude is > 1 / Limits.MaxFileMagnitude and <= Limits.MaxFileMagnitude),
                placeOf(state),
                $"state {state} has a gain of zero or one impossibly large; check that S21 was measured."
            );
        }

        return new MeasuredStates([.. states[0].Keys], [.. states.Values.Select(gains => gains.Values.ToArray())]);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
