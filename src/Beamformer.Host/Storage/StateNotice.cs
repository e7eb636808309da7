using Beamformer.Dsp.Formats;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

internal enum StateNoticeKind
{
    /// <summary>Another folder holds a calibration, disabled elements or standing nulls that seem to be this array's.</summary>
    LeftBehind,

    /// <summary>The state that is in use was stored under a configuration that differs, so it may not suit this array.</summary>
    Changed,
}

/// <summary>A doubt about stored state, which only the user can settle.</summary>
/// <param name="Kind">What the doubt is.</param>
/// <param name="Folder">The name of the state folder that it is about.</param>
/// <param name="Message">In words, with the cure.</param>
/// <param name="CanAdopt">False where the elements' numbers cannot mean the same.</param>
internal sealed record StateNotice(StateNoticeKind Kind, string Folder, string Message, bool CanAdopt)
{
    private const string Confirm = "run \"beamformer state adopt\"";

    public static StateNotice OfLeftBehind(OtherUnit other, ArraySetup setup)
    {
        var canAdopt = other.ElementCount == setup.Array.Count;
        var cure = canAdopt
            ? $"If that was this array, run \"beamformer state adopt {other.Folder.Name}\". If not, run \"beamformer state dismiss\"."
            : $"That array had {other.ElementCount} elements, so nothing can be adopted. Run \"beamformer state dismiss\" once this is noted.";
        var adopters =
            other.AdoptedBy.Count == 0 ? "" : $" That state has been adopted by {string.Join(" and ", other.AdoptedBy)} already.";
        var message =
            $"An earlier configuration{Origin(other)} has left behind {string.Join(", and ", Losses(other, setup))}.{adopters} {cure}";
        return new StateNotice(StateNoticeKind.LeftBehind, other.Folder.Name, message, canAdopt);
    }

    /// <summary>Null if the state suits. An <c>id</c> says which unit it is, so with one, only the wiring matters.</summary>
    public static StateNotice? OfChange(UnitRecord stored, UnitRecord present, string folder)
    {
        if (stored.ElementCount != present.ElementCount)
        {
            return Changed(
                $"This unit had {stored.ElementCount} elements when its state was stored, and now has {present.ElementCount}. Disabled elements "
                    + $"have kept their numbers, which may now mean others. Check them, calibrate again, and then {Confirm}."
            );
        }

        if (stored.Wiring != present.Wiring)
        {
            return Changed(
                "The parts or selects that serve the elements have changed since the calibration and disabled elements were stored, "
                    + $"so these may no longer suit. Check them, and then {Confirm}."
            );
        }

        return OfOtherOwner(stored, present, folder, "calibration and disabled elements");

        StateNotice Changed(string message) => new(StateNoticeKind.Changed, folder, message, CanAdopt: true);
    }

    /// <summary>Null unless another unit may have stored what is in use. Standing nulls suit any wiring, so this is their only doubt.</summary>
    public static StateNotice? OfOtherOwner(UnitRecord stored, UnitRecord present, string folder, string what)
    {
        if (present.Id is not null || (stored.Name == present.Name && stored.Links.SequenceEqual(present.Links)))
        {
            return null;
        }

        var message =
            $"The {what} in use were stored by {Describe(stored)}, and this is {Describe(present)}. "
            + $"If these are two units, give each an \"id\" in its configuration. If they are one, {Confirm}.";
        return new StateNotice(StateNoticeKind.Changed, folder, message, CanAdopt: true);
    }

    private static string Describe(UnitRecord record) => $"\"{record.Name}\" (links: {string.Join(", ", record.Links)})";

    private static string Origin(OtherUnit other)
    {
        var path = other.Record?.Configuration is { } configuration ? $" in {configuration}" : "";
        return other.Name is null ? "" : $", \"{other.Name}\"{path},";
    }

    private static IEnumerable<string> Losses(OtherUnit other, ArraySetup setup)
    {
        if (other.HasCalibrationMissingFrom(setup))
        {
            yield return $"a calibration of {other.Calibration!.CreatedAt}, which is NOT in use";
        }

        if (other.DisabledButDrivenIn(setup) is { Length: > 0 } driven)
        {
            yield return driven is [var only]
                ? $"disabled element {only}, which is now DRIVEN"
                : $"disabled elements {NumberList.Format(driven)}, which are now DRIVEN";
        }

        if (other.NullsMissingFrom(setup) is { Length: > 0 } missing)
        {
            var names = string.Join(", ", missing.Select(standing => Spelling.Quoted(standing.Standing!)));
            yield return $"standing {(missing.Length == 1 ? "null" : "nulls")} {names}, which beams now LACK";
        }
    }
}
