using System.Numerics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>One number that all the elements' shares help to find.</summary>
/// <param name="isComplex">If not, its imaginary part stays 0.</param>
/// <param name="scale">Its expected size, in units of its family's.</param>
/// <param name="family">With none, nothing draws it towards 0, and the scale only limits its steps.</param>
internal sealed class Unknown(bool isComplex, double scale, Spread? family = null)
{
    public Complex Value { get; set; }

    /// <summary>What the readings leave of its variance.</summary>
    public double Variance { get; set; }

    public bool IsComplex => isComplex;

    public Spread? Family => family;

    public double Scale => scale;

    /// <summary>Of each of its real parts.</summary>
    public double PriorVariance => scale * scale * (family?.Variance ?? 1) / (isComplex ? 2 : 1);

    /// <summary>Beyond this, the step's straight line would no longer hold.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;
}
