using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.Host.Control;

internal sealed partial class ArrayController
{
    private const int MaxAmendTries = 8;

    /// <summary>Changes with every beam and every scan, but not with a scan's steps.</summary>
    public object? CommandIdentity => LastCommandIsStep ? _scan : LastCommand;

    /// <summary>
    /// Changes part of the live beam, and gives the command that was latched, or null if the array is not active: it never turns one on.
    /// If someone steers meanwhile, <paramref name="amend"/> is asked again, so that their change is kept too.
    /// </summary>
    public async Task<BeamCommand?> AmendAsync(Func<BeamCommand> amend, string source)
    {
        for (var tries = 1; Hardware.Status.State == ArrayState.Active; tries++)
        {
            var (identity, epoch, isOvertaken) = (CommandIdentity, Epoch, false);
            var command = amend();
            try
            {
                await SteerAsync(command, source, () =>
                {
                    // The last try goes ahead regardless, so that a flood of other commands cannot shut this one out.
                    isOvertaken =
                        Hardware.Status.State != ArrayState.Active
                        || (tries < MaxAmendTries && !ReferenceEquals(identity, CommandIdentity));
                    if (isOvertaken)
                    {
                        throw new ConflictException("Another command, or the safe state, came first.");
                    }
                });
                return command;
            }
            catch (ConflictException) when (isOvertaken) { }
            catch (ConflictException) when (epoch != Epoch)
            {
                break;
            }
        }

        return null;
    }
}
