using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Beamformer.Tests;

/// <summary>A raw client of SCPI or rotctld on loopback. A character is a byte.</summary>
internal sealed class LineClient : IDisposable
{
    public LineClient(int port, string from = "127.0.0.1")
    {
        Socket.Bind(new IPEndPoint(IPAddress.Parse(from), 0));
        Socket.Connect(IPAddress.Loopback, port);
    }

    // The timeout is only a guard against hanging.
    public Socket Socket { get; } =
        new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            SendTimeout = (int)Eventually.Patience.TotalMilliseconds,
        };

    public void Send(string text) => Socket.Send(Encoding.Latin1.GetBytes(text));

    /// <summary>What one recv gives, which is empty once the service has hung up.</summary>
    public async Task<string> Receive(int most)
    {
        var buffer = new byte[most];
        try
        {
            return Encoding.Latin1.GetString(buffer, 0, await Socket.ReceiveAsync(buffer).WaitAsync(Eventually.Patience));
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.ConnectionReset)
        {
            return "";
        }
    }

    public async Task<string> Read(int count)
    {
        var text = "";
        while (text.Length < count)
        {
            text += await Receive(count - text.Length) is [_, ..] more
                ? more
                : throw new EndOfStreamException($"The service hung up after \"{text}\".");
        }

        return text;
    }

    public async Task<string> Ask(string line)
    {
        Send($"{line}\n");
        var answer = new StringBuilder();
        while (await Read(1) is not "\n" and var letter)
        {
            answer.Append(letter);
        }

        return answer.ToString();
    }

    /// <summary>Sends SCPI commands, and sees that they left no error.</summary>
    public async Task Do(string line) => Assert.Equal("0,\"No error\"", await Ask($"{line}\nSYST:ERR?"));

    public async Task SeeClosed() => Assert.Equal("", await Receive(100));

    public void Dispose() => Socket.Dispose();
}
