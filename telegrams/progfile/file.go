package progfile

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
)

const (
	magic       = "LEUDPROG"
	version     = 1
	headerBytes = len(magic) + 2 + 4

	// signingContext keeps a signature from being taken for one over anything else.
	signingContext = "leud programming file\x00"
)

// MaxBytes is the size of the largest programming file.
const MaxBytes = 4 << 20

// Digest is the SHA-256 of a programming file without its signature. It names a version of a unit's data.
type Digest [sha256.Size]byte

// String gives the first 16 hex digits, which is enough for people to compare.
func (d Digest) String() string { return hex.EncodeToString(d[:8]) }

// File is a programming file that has been read and found sound.
type File struct {
	Unit   *Unit
	Digest Digest
	// Signer is the key whose signature the file carries, or nil. Whether to trust it is the caller's business.
	Signer ed25519.PublicKey
}

// Marshal gives the unsigned programming file. The same unit gives the same bytes.
func Marshal(u *Unit) ([]byte, error) {
	body, err := json.Marshal(u)
	if err != nil {
		return nil, err
	}
	data := binary.BigEndian.AppendUint16([]byte(magic), version)
	data = append(binary.BigEndian.AppendUint32(data, uint32(len(body))), body...)
	digest := sha256.Sum256(data)
	data = append(data, digest[:]...)
	if len(data)+ed25519.PublicKeySize+ed25519.SignatureSize > MaxBytes {
		return nil, fmt.Errorf("the programming file would be larger than %d MiB; use fewer telegrams", MaxBytes>>20)
	}
	return data, nil
}

// DigestOf gives the digest of what Marshal has made.
func DigestOf(unsigned []byte) Digest { return Digest(unsigned[len(unsigned)-sha256.Size:]) }

// Sign gives the file with this key's signature in place of any other.
func Sign(data []byte, key ed25519.PrivateKey) ([]byte, error) {
	parts, err := split(data)
	if err != nil {
		return nil, err
	}
	signed := bytes.Clone(data[:len(data)-len(parts.trailer)])
	signed = append(signed, key.Public().(ed25519.PublicKey)...)
	return append(signed, ed25519.Sign(key, signedMessage(parts.digest))...), nil
}

func signedMessage(d Digest) []byte { return append([]byte(signingContext), d[:]...) }

type sections struct {
	body    []byte
	digest  Digest
	trailer []byte
}

func split(data []byte) (sections, error) {
	if len(data) < headerBytes || !bytes.HasPrefix(data, []byte(magic)) {
		return sections{}, errors.New("not a programming file; make one with `leuctl compile`")
	}
	if v := binary.BigEndian.Uint16(data[len(magic):]); v != version {
		return sections{}, fmt.Errorf("a programming file of format %d, but this program reads %d; upgrade it", v, version)
	}
	end := int64(headerBytes) + int64(binary.BigEndian.Uint32(data[len(magic)+2:]))
	if end+sha256.Size > int64(len(data)) {
		return sections{}, errors.New("the programming file is cut short; copy or compile it again")
	}
	parts := sections{data[headerBytes:end], Digest(data[end:]), data[end+sha256.Size:]}
	signed := len(parts.trailer) == ed25519.PublicKeySize+ed25519.SignatureSize
	if parts.digest != sha256.Sum256(data[:end]) || len(parts.trailer) != 0 && !signed {
		return sections{}, errors.New("the programming file does not match its digest; copy or compile it again")
	}
	return parts, nil
}

// Unmarshal reads a programming file, and checks its digest, its signature if any, and its content.
func Unmarshal(data []byte) (*File, error) {
	parts, err := split(data)
	if err != nil {
		return nil, err
	}
	file := &File{Unit: &Unit{}, Digest: parts.digest}
	if len(parts.trailer) != 0 {
		file.Signer = bytes.Clone(parts.trailer[:ed25519.PublicKeySize])
		if !ed25519.Verify(file.Signer, signedMessage(file.Digest), parts.trailer[ed25519.PublicKeySize:]) {
			return nil, errors.New("the programming file's signature is wrong; copy or sign it again")
		}
	}
	// To pass over a field of a later release could drop a condition that restricts a telegram.
	decoder := json.NewDecoder(bytes.NewReader(parts.body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(file.Unit); err != nil {
		return nil, fmt.Errorf("the programming file holds something that this program does not know (%w); upgrade it", err)
	}
	if err := file.Unit.validate(); err != nil {
		return nil, fmt.Errorf("the programming file is not usable: %w; compile it again", err)
	}
	return file, nil
}
