using Beamformer.Dsp.Elements.Learnt;

namespace Beamformer.Dsp.Tests.Elements;

/// <summary>The array's response the slow way: an element at a time, in Cartesian vectors, with the runtime's own trigonometry.</summary>
internal sealed class PlainResponse(AntennaArray array, double frequencyHz)
{
    private readonly LearntElements? _learnt = array.Learnt?.At(frequencyHz);

    /// <summary>For each feed. Scalar elements ignore the polarisation.</summary>
    public Complex[] At(Direction direction, FieldVector polarization)
    {
        Complex[] fields = [.. Enumerable.Range(0, array.Count).Select(element => FieldOf(element, direction, polarization))];
        return Mixed(Coupled(fields));
    }

    private static Complex Sum(IEnumerable<Complex> terms) => terms.Aggregate(Complex.Add);

    private Complex[] Coupled(Complex[] fields)
    {
        if (!array.IsCoupled)
        {
            return fields;
        }

        var scattering = array.Coupling!.At(frequencyHz);
        var sign = array.CouplingModel == CouplingModel.Voltage ? 1 : -1;
        return [.. fields.Select((own, feed) => own + (sign * Sum(fields.Select((field, element) => scattering[element, feed] * field))))];
    }

    private Complex[] Mixed(Complex[] fields) =>
        _learnt is null
            ? fields
            :
            [
                .. array.Learnt!.Antennas.Zip(_learnt.Mixing, (antennas, shares) =>
                    Sum(antennas.Zip(shares, (antenna, share) => share * fields[antenna]))
                ),
            ];

    private Complex FieldOf(int element, Direction direction, FieldVector polarization)
    {
        var normal = array.Normals[element];
        var orientation = Rotation.FromAngles(normal.ThetaDeg, normal.PhiDeg, array.IsPolarised ? array.Layout.RollsDeg[element] : 0);
        double[] gain = [normal.Unit.Dot(direction.Unit)];
        array.Element.ToGains(gain);
        var path = PathOf(element, direction, frequencyHz);
        var configured = new ConfiguredField(gain[0] * path, path, 0);
        if (array.IsPolarised)
        {
            var field = array.Patch is { } patch
                ? gain[0] * path * PatchPattern.Carried(patch.FeedOf(orientation), normal.Unit, direction.Unit)
                : Imported(element, orientation, direction);
            var along = field.Along(polarization);
            configured = new ConfiguredField(along, along, field.TurnedAbout(direction.Unit).Along(polarization));
        }

        return _learnt?.FieldOf(element, orientation.Inverse.Apply(direction).Unit, configured) ?? configured.Field;
    }

    private FieldVector Imported(int element, Rotation orientation, Direction direction)
    {
        var imported = array.Imported!;
        FieldVector field = default;
        foreach (var (grid, share, gridHz) in imported.Patterns[imported.IsEmbedded ? element : 0].Blend(frequencyHz))
        {
            var sample = imported.IsEmbedded ? grid.At(direction) : grid.At(orientation.Inverse.Apply(direction)).TurnedBy(orientation);
            field += share * PathOf(element, direction, imported.HasPositionPhase ? frequencyHz - gridHz : frequencyHz) * sample;
        }

        return field;
    }

    private Complex PathOf(int element, Direction direction, double atHz) =>
        Complex.FromPolarCoordinates(1, Math.Tau * atHz / 299_792_458 * array.PositionsM[element].Dot(direction.Unit));
}
