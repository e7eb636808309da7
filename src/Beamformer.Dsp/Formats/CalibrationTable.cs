using Beamformer.Dsp.Calibration;

namespace Beamformer.Dsp.Formats;

/// <summary>A table of channel errors that was measured elsewhere: a row for each element, and for each frequency.</summary>
internal static class CalibrationTable
{
    private static readonly string[] Element = ["element", "channel"];
    private static readonly string[] Gain = ["gain", "gaindb", "amplitudedb", "magnitudedb", "magdb"];

    public static CalibrationResult Parse(string text, string source, int elementCount, double? defaultFrequencyHz)
    {
        var table = Table.Parse(
            text,
            source,
            headings => new[] { Element, Gain, ["phase"] }.All(names => headings.Any(heading => names.Contains(heading.Name))),
            "element,frequencyHz,gainDb,phaseDeg"
        );
        int element = table.Find(Element)!.Value,
            gain = table.DecibelColumn(Gain),
            phase = table.Find("phase")!.Value;
        var rowsHz = table.FrequenciesHz()
            ??
            [
                .. Enumerable.Repeat(
                    defaultFrequencyHz
                        ?? throw new InvalidInputException(source, "it has no frequencyHz column; add one, or give the frequency."),
                    table.RowCount
                ),
            ];

        var gains = new Dictionary<(int Element, double Hz), System.Numerics.Complex>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var key = (Require.InRange(table.Whole(row, element), 0, elementCount - 1, table.PlaceOf(row, element)), rowsHz[row]);
            var value = Units.Phasor(
                Require.InRange(table.Number(row, gain), -200, 200, table.PlaceOf(row, gain)),
                table.AngleDeg(row, phase)
            );
            Require.That(
                gains.TryAdd(key, value),
                table.PlaceOf(row),
                $"element {key.Item1} has a row at this frequency already; keep one."
            );
        }

        double[] frequenciesHz = [.. rowsHz.Distinct().Order()];
        foreach (var frequencyHz in frequenciesHz)
        {
            var missing = Enumerable.Range(0, elementCount).Where(index => !gains.ContainsKey((index, frequencyHz))).ToArray();
            Require.That(
                missing.Length == 0,
                source,
                $"at {FrequencyText.Format(frequencyHz)} there is no row for element {NumberList.Format(missing)}; they count from 0."
            );
        }

        // What all the channels share, such as a cable's loss and delay, is no error.
        var medianDb = frequenciesHz.ToDictionary(
            hz => hz,
            hz =>
                Enumerable
                    .Range(0, elementCount)
                    .Select(index => Units.AmplitudeToDb(gains[(index, hz)].Magnitude))
                    .Order()
                    .ElementAt(elementCount / 2)
        );
        var reference = Enumerable.Range(0, elementCount).MaxBy(index => gains[(index, frequenciesHz[0])].Magnitude);
        ElementCalibration[] elements =
        [
            .. Enumerable
                .Range(0, elementCount)
                .Select(index => new ElementCalibration(
                    index,
                    [.. frequenciesHz.Select(hz => Math.Clamp(Units.AmplitudeToDb(gains[(index, hz)].Magnitude) - medianDb[hz], -40, 40))],
                    DelayUnwrapping.PhasesDeg(frequenciesHz, [.. frequenciesHz.Select(hz => gains[(index, hz)] / gains[(reference, hz)])]),
                    0,
                    0
                )),
        ];
        return new CalibrationResult(frequenciesHz, elements, [], DelayUnwrapping.Doubts(frequenciesHz, elements));
    }
}
