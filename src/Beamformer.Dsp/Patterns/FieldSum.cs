using System.Numerics;

namespace Beamformer.Dsp.Patterns;

/// <summary>An array's far field in one direction, as a mean over its elements in which a weight of 1 is full drive.</summary>
/// <param name="Field">In the wanted polarisation.</param>
/// <param name="Cross">In the opposite one.</param>
/// <param name="FullDrive">What <paramref name="Field"/> would be with every element at full drive and in phase there.</param>
internal readonly record struct FieldSum(Complex Field, Complex Cross, double FullDrive);
