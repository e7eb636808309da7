using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Nulling;

/// <summary>Puts a command's nulls into a draft's weights, and then into its codes. One thread may use it at a time.</summary>
internal sealed class NullStage(NullContext context)
{
    private readonly NullConditions _conditions = new(context);
    private readonly NullPlacement _placement = new(context.Array);
    private readonly CodeSearch _search = new(context);
    private readonly Complex[] _radiated = new Complex[context.Array.Count];
    private CancellationToken _cancellation;
    private double _peak;

    /// <summary>Orthonormal rows over the movable elements. A change of the weights with Σ row·Δw = 0 for each keeps the nulls.</summary>
    public IReadOnlyList<Complex[]> Conditions => _conditions.Basis(_cancellation).Rows;

    /// <summary>Changes the draft's weights, or refuses. <paramref name="plain"/> rounds with no search.</summary>
    public void Shape(Draft draft, IRounding plain)
    {
        _cancellation = draft.Cancellation;
        var plan = NullPlan.For(context, draft);
        var weights = draft.Weights;
        var fullDriveWeight = 0.0;
        if (plan.HasBand || draft.IsPhaseOnly)
        {
            fullDriveWeight = draft.FindFullDriveWeight();
            plain.Round(weights, fullDriveWeight, draft.Codes);
        }

        _conditions.Load(plan, draft);

        // The active elements must cancel what the others radiate at their least.
        for (var element = 0; element < weights.Length; element++)
        {
            var isOff = draft.IsPhaseOnly && weights[element] == 0;
            _radiated[element] = isOff ? fullDriveWeight * draft.Quantizer.DriveOf(element, draft.Codes[element]) : weights[element];
        }

        _peak = _placement.Place(draft, _conditions, _radiated);
        for (var element = 0; element < weights.Length; element++)
        {
            weights[element] = draft.IsPhaseOnly && weights[element] == 0 ? 0 : _radiated[element];
        }
    }

    /// <summary>Moves rounded codes until their errors cancel in the nulls.</summary>
    public void Refine(Draft draft, double fullDriveWeight, ChannelCodes[] codes) =>
        _search.Improve(draft, _conditions, codes, _peak / fullDriveWeight);
}
