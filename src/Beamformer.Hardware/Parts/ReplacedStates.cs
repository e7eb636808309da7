using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Parts;

/// <summary>The tables that take the place of parts' nominal ones, checked against the parts and the band.</summary>
internal sealed class ReplacedStates
{
    private const double SafeMarginDb = 1;
    private const double CoarseTurnDeg = 90;
    private const int CheckedFrequencies = 33;

    // A table with no band to serve is checked at one frequency.
    private static readonly FrequencyBand AnyBand = new(1e9, 1e9);

    private readonly Dictionary<(string Part, bool IsPhase), (StateTable Table, string Place)> _tables = [];
    private readonly HashSet<(string Part, bool IsPhase)> _used = [];

    public ReplacedStates(IReadOnlyDictionary<string, StateTable>? tables, PartCatalog catalog, FrequencyBand? band)
    {
        foreach (var (key, table) in tables ?? new Dictionary<string, StateTable>())
        {
            var place = $"stateTables.{key}";
            var (part, isPhase) = Find(key, catalog, place);
            var nominal = isPhase ? part.PhaseStates!(part.PhaseSign == PhaseSign.Lead ? 1 : -1) : part.LossStates!;
            Require.That(
                table.Count == nominal.Count,
                place,
                $"the table has {table.Count} states, but {part.Name} has {nominal.Count}; give states 0 to {nominal.Count - 1}."
            );
            Require.That(
                _tables.TryAdd((part.Name, isPhase), (table.InPlaceOf(nominal), place)),
                place,
                $"{part.Name} already has a table; keep one."
            );
            var measuredBand = table.Measured is { FrequenciesHz: var measuredHz }
                ? new FrequencyBand(measuredHz[0], measuredHz[^1])
                : null;
            var served = band ?? measuredBand ?? part.RatedBand ?? AnyBand;
            if (measuredBand is not null)
            {
                CheckCoverage(table.Measured!, measuredBand, served, key, place);
            }

            if (!isPhase)
            {
                CheckSafeState(
                    table,
                    [.. served.Spread(CheckedFrequencies), .. table.Measured?.FrequenciesHz.Where(served.Contains) ?? []],
                    place
                );
            }
        }
    }

    public List<string> Warnings { get; } = [];

    /// <summary>The table for one of a part's jobs, or null if the nominal one stands.</summary>
    public StateTable? For(Part part, bool isPhase)
    {
        _used.Add((part.Name, isPhase));
        return _tables.GetValueOrDefault((part.Name, isPhase)).Table;
    }

    /// <summary>A table that no bank uses is a mistake: the array would run on nominal values with no sign of it.</summary>
    public void RequireAllUsed()
    {
        foreach (var (key, (_, place)) in _tables)
        {
            Require.That(_used.Contains(key), place, $"no bank has the part {key.Part}; name the part that was measured, or remove this.");
        }
    }

    /// <summary>A part that sets both phase and gain has two tables, "name:phase" and "name:attenuation".</summary>
    public static (Part Part, bool IsPhase) Find(string key, PartCatalog catalog, string place)
    {
        var colon = key.LastIndexOf(':');
        var job = colon >= 0 && key[(colon + 1)..] is "phase" or "attenuation" ? key[(colon + 1)..] : null;
        var part = catalog.Find(job is null ? key : key[..colon], place);
        Require.That(
            job is not null || part.PhaseStates is null || part.LossStates is null,
            place,
            $"{part.Name} sets both phase and gain; name the table \"{part.Name}:phase\" or \"{part.Name}:attenuation\"."
        );
        var isPhase = job is null ? part.PhaseStates is not null : job == "phase";
        Require.That(
            isPhase ? part.PhaseStates is not null : part.LossStates is not null,
            place,
            $"{part.Name} sets no {job}; name the table \"{part.Name}\"."
        );
        return (part, isPhase);
    }

    private static void CheckSafeState(StateTable table, double[] frequenciesHz, string place)
    {
        foreach (var frequencyHz in frequenciesHz)
        {
            var weakest = Enumerable.Range(0, table.Count).MinBy(state => table.Response(state, frequencyHz).Magnitude);
            var shortDb = Units.AmplitudeToDb(
                table.Response(table.Count - 1, frequencyHz).Magnitude / table.Response(weakest, frequencyHz).Magnitude
            );
            Require.That(
                !(shortDb > SafeMarginDb),
                place,
                FormattableString.Invariant(
                    $"the last state is the safe one, but at {FrequencyText.Format(frequencyHz, 4)} it has {shortDb:0.0} dB less loss than state {weakest}; "
                ) + "number the states from the least loss to the most, and give a loss as a negative gain."
            );
        }
    }

    private void CheckCoverage(MeasuredStates measured, FrequencyBand covered, FrequencyBand band, string key, string place)
    {
        if (measured.FrequenciesHz.Length > 1)
        {
            Require.That(
                covered.Contains(band.MinHz) && covered.Contains(band.MaxHz),
                place,
                $"the table covers {covered}, but the band is {band}; measure the whole band, or narrow it."
            );
        }
        else if (covered != band)
        {
            Warnings.Add(
                $"The state table of {key} is for a single frequency{(covered.MinHz > 0 ? $", {covered}," : "")} and is used as it stands for {band}."
            );
        }

        if (measured.LargestTurnDeg(band) > CoarseTurnDeg)
        {
            Warnings.Add(
                $"In the state table of {key}, a phase turns by over {CoarseTurnDeg}° between two frequencies, so whole turns may be missed. Measure in finer steps."
            );
        }
    }
}
